"""Whether changes made with a confidence of p are right p of the time."""

from bisect import bisect
from collections.abc import Iterable, Iterator

from wordseg_lm.decoding.decoder import Decoder
from wordseg_lm.decoding.review import Review
from wordseg_lm.evaluation.examples import Example
from wordseg_lm.evaluation.words import Words
from wordseg_lm.script.letters import ZWNJ

_EDGES = (0.0, 0.6, 0.8, 0.9, 0.99, 1.0)


def judged_changes(decoder: Decoder, examples: Iterable[Example]) -> Iterator[tuple[float, bool]]:
    """The confidence of each change between two letters, and whether the gold agrees with it."""
    options = decoder.options
    fine = options.level == "morpheme"
    for text, gold_text in examples:
        gold = Words(gold_text, fine)
        if Words(text).letters != gold.letters:
            continue
        wanted, position, read = set(gold.ends), 0, 0
        for passage in decoder.passages(text, confidence=True):
            for change in Review(passage, options).changes(text):
                position, read = position + len(Words(text[read : change.start]).letters), change.start
                if change.kind != "spacing":
                    yield (
                        change.confidence,
                        (change.new == " " or (fine and change.new == ZWNJ)) == (position in wanted),
                    )


def reliability(changes: Iterable[tuple[float, bool]]) -> dict[str, dict[str, float]]:
    """For each band of confidence: how many changes, their mean confidence and the share that are right."""
    bands: dict[int, list[tuple[float, bool]]] = {}
    for change in changes:
        bands.setdefault(bisect(_EDGES[1:-1], change[0]), []).append(change)
    return {
        f"{_EDGES[band]:.2f}-{_EDGES[band + 1]:.2f}": {
            "changes": len(members),
            "confidence": round(100 * sum(confidence for confidence, _ in members) / len(members), 1),
            "right": round(100 * sum(right for _, right in members) / len(members), 1),
        }
        for band, members in sorted(bands.items())
    }
