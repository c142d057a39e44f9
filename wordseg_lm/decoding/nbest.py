"""Other segmentations of a line than the decoder's own."""

from collections.abc import Sequence

from wordseg_lm.decoding.decoder import Decoder, Parts
from wordseg_lm.decoding.judging.verdict import Verdict
from wordseg_lm.decoding.ranking.alternatives import best_combinations
from wordseg_lm.decoding.search.lattice import Candidate
from wordseg_lm.decoding.segmentation import Segmentation
from wordseg_lm.errors import InputError
from wordseg_lm.results import Alternative

_LONGEST_LINE = 50_000
_SPARE = 3  # several segmentations can be written alike, so more are found than are asked for


def alternatives(decoder: Decoder, line: str, parts: Parts, count: int) -> list[Alternative]:
    """Return a line's result, and after it the next best segmentations that are written differently."""
    if len(line) > _LONGEST_LINE:
        raise InputError(f"n-best lists take lines of up to {_LONGEST_LINE:,} characters; split the line")
    lists = []
    for part in parts:
        scores: dict[str, float] = {}
        for other in part.route.ranking.best(part.line, _doubts(decoder, part), part.stop, count * _SPARE):
            scores.setdefault(_text_of(decoder, other, part), other.score)
        own = part.text(decoder.level)
        best = scores.pop(own, max(scores.values()))  # a wider beam may have found a better path
        lists.append([(best, own), *[(min(score, best), other) for other, score in scores.items()]])
    return [Alternative("".join(texts), score) for score, texts in best_combinations(lists, count)]


def by_each_ranker(decoder: Decoder, line: str, names: Sequence[str]) -> list[str]:
    """Return the text that each ranker would choose from one search."""
    texts = [""] * len(names)
    for part in decoder.segmentations(line):
        chosen = part.route.ranking.by_each_ranker(part.line, _doubts(decoder, part), part.stop, names)
        texts = [start + _text_of(decoder, other, part) for start, other in zip(texts, chosen)]
    return texts


def _doubts(decoder: Decoder, part: Segmentation) -> Verdict | None:
    """Return the verdict that the alternatives to a part are made from."""
    if part.verdict is None or decoder.options.is_ranked:
        return part.verdict
    return decoder.judge.reconsidered(part.line, part.verdict)


def _text_of(decoder: Decoder, other: Candidate, part: Segmentation) -> str:
    alternative = Segmentation(part.route, part.line, other.words, other.ends, part.verdict)
    alternative.stop = part.stop
    if decoder.canonical is not None:
        alternative = decoder.canonical.respaced(alternative)
    alternative.settled = part.settled if decoder.options.decisions else {}
    return decoder.finished(alternative).text(decoder.level)
