"""Measures calibration: whether changes made with a confidence of p are right p of the time."""

from bisect import bisect
from collections.abc import Iterable, Iterator

from wordseg_lm.decoding.decoder import Decoder
from wordseg_lm.evaluation.examples import Example, in_context
from wordseg_lm.evaluation.words import Words, agreeing
from wordseg_lm.results import Change
from wordseg_lm.script.letters import ZWNJ
from wordseg_lm.writing.tokens import changes_of

_BAND_LIMITS = (0.0, 0.6, 0.8, 0.9, 0.99, 1.0)
_MENDING_BAND_LIMITS = (0.0, 0.2, 0.4, *_BAND_LIMITS[1:])  # most mended words are far less sure than a space


def _judged_mendings(text: str, changes: list[Change], gold: str) -> Iterator[tuple[float, bool]]:
    """Yield each mended word's confidence, and whether it is aligned with the same word of the gold."""
    output, position, spans = "", 0, []
    for change in changes:
        output, position = output + text[position : change.start], change.end
        if change.kind == "mending":
            spans.append((change.confidence, len(output), len(output) + len(change.new)))
        output += change.new
    output += text[position:]
    output_words, position, letters = Words(output), 0, 0
    right = agreeing(output_words.words, Words(gold).words)
    for confidence, start, end in spans:
        first = letters + len(Words(output[position:start]).letters)
        position, letters = end, first + len(Words(output[start:end]).letters)
        places = range(bisect(output_words.ends, first), bisect(output_words.ends, letters - 1) + 1)
        yield confidence, all(place in right for place in places)


def judged_changes(decoder: Decoder, examples: Iterable[Example]) -> Iterator[tuple[float, bool]]:
    """Yield the confidence of each change between two letters, and whether the gold agrees with it.

    A decoder that mends is judged on its mended words instead.
    """
    zwnj_is_break = decoder.options.level == "morpheme"
    for (text, gold_text), before in in_context(examples):
        gold = Words(gold_text, zwnj_is_break)
        if decoder.options.mend:
            yield from _judged_mendings(text, changes_of(decoder, text, before), gold_text)
        elif Words(text).letters == gold.letters:
            gold_ends, position, read = set(gold.ends), 0, 0
            for change in changes_of(decoder, text, before):
                position, read = position + len(Words(text[read : change.start]).letters), change.start
                if change.kind != "spacing":
                    is_break = change.new == " " or (zwnj_is_break and change.new == ZWNJ)
                    yield change.confidence, is_break == (position in gold_ends)


def reliability(changes: Iterable[tuple[float, bool]], mends: bool = False) -> dict[str, dict[str, float]]:
    """Return for each band of confidence its changes' number, mean confidence and share that is right."""
    limits = _MENDING_BAND_LIMITS if mends else _BAND_LIMITS
    bands: dict[int, list[tuple[float, bool]]] = {}
    for change in changes:
        bands.setdefault(bisect(limits[1:-1], change[0]), []).append(change)
    return {
        f"{limits[band]:.2f}-{limits[band + 1]:.2f}": {
            "changes": len(members),
            "confidence": round(100 * sum(confidence for confidence, _ in members) / len(members), 1),
            "right": round(100 * sum(right for _, right in members) / len(members), 1),
        }
        for band, members in sorted(bands.items())
    }
