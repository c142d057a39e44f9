"""Compares an adapted model with its base on held-out text, and words the result."""

import itertools
import math
import random
import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from lm_build.validation.holding_out import LEAST_CORPUS_WORDS, count_words
from lm_build.validation.slips import Mistyped, differences, token_ends, with_slips
from wordseg_lm import Scorer, Segmenter

_EXAMPLES = 3
_CONTEXT_LETTERS = 15  # on each side of a difference
_CONTROL = re.compile(r"[\x00-\x1f\x7f-\x9f]")  # a terminal would obey these


class Measures(NamedTuple):
    """How one model does on the held-out text."""

    perplexity: float
    restored: int  # the simulated slips that it undid
    harmed: int  # the other gaps that it changed
    repairs: list[str]  # of each paragraph as it was written, and then of each with the slips


def measure(model: str, paragraphs: Sequence[Mistyped]) -> Measures:
    segmenter = Segmenter(model, level="written")
    originals = [paragraph.original for paragraph in paragraphs]
    repairs = list(segmenter.segment_many(paragraph.text for paragraph in paragraphs))
    restored = harmed = 0
    for paragraph, repair in zip(paragraphs, repairs):
        errors = differences(paragraph.original, repair)
        restored += len(paragraph.slips - errors)
        harmed += len(errors - paragraph.slips)
    perplexity = Scorer(model).total(originals).perplexity or math.nan  # None if there is no token
    return Measures(perplexity, restored, harmed, [*segmenter.segment_many(originals), *repairs])


def _excerpt(text: str, position: int) -> str:
    """Return the words around a position."""
    tokens = text.split(" ")
    ends = token_ends(tokens)
    near = (
        token
        for token, start, end in zip(tokens, [0, *ends], ends)
        if end > position - _CONTEXT_LETTERS and start < position + _CONTEXT_LETTERS
    )
    return _CONTROL.sub(" ", " ".join(near))


def _disagreements(inputs: Sequence[str], before: Measures, after: Measures) -> Iterator[list[str]]:
    """Yield the input and both repairs, around the first difference in each paragraph that has one."""
    for text, old, new in zip(inputs, before.repairs, after.repairs):
        if positions := differences(old, new):
            yield [_excerpt(version, min(positions)) for version in (text, old, new)]


def report(base: str, adapted: str, held_out: Sequence[str]) -> list[str]:
    """Measure two model folders on the held-out paragraphs, and return the lines of a report."""
    if not held_out:
        return [
            "nothing was held out to measure the adapted model on; that needs "
            f"{LEAST_CORPUS_WORDS:,} words of distinct text, in many lines"
        ]
    chance = random.Random(0)
    paragraphs = [with_slips(paragraph, chance) for paragraph in held_out]
    words, slips = sum(map(count_words, held_out)), sum(len(paragraph.slips) for paragraph in paragraphs)
    before, after = measure(base, paragraphs), measure(adapted, paragraphs)
    figures = {
        f"on {words:,} held-out words": ["before", "after"],
        "perplexity": [f"{model.perplexity:,.1f}" for model in (before, after)],
        f"simulated slips restored, of {slips:,}": [
            f"{model.restored / max(1, slips):.1%}" for model in (before, after)
        ],
        "harm, in 1,000 words": [f"{1000 * model.harmed / words:.1f}" for model in (before, after)],
    }
    lines = [f"{name:<36}{old:>10}{new:>10}" for name, (old, new) in figures.items()]
    lines.append("harm is any other change, so it also counts repairs of the corpus's own errors")
    inputs = [*held_out, *(paragraph.text for paragraph in paragraphs)]
    examples = list(itertools.islice(_disagreements(inputs, before, after), _EXAMPLES))
    lines.append("the models differ on lines such as these:" if examples else "the models differ on no line")
    for text, old, new in examples:
        lines += [f"  input:    {text}", f"    before: {old}", f"    after:  {new}"]
    return lines
