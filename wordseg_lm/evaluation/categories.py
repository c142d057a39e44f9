"""Counts the errors corrected and introduced, in the categories of Durrani and Hussain (2010)."""

from bisect import bisect_left
from collections.abc import Iterable

from wordseg_lm.decoding.labelling.affixes import affix_label
from wordseg_lm.decoding.labelling.reduplication import is_reduplication
from wordseg_lm.evaluation.examples import Example
from wordseg_lm.evaluation.words import Words
from wordseg_lm.script.function_words import LETTER_NAMES, K

CATEGORIES = ("omission", "affixation", "reduplication", "abbreviation", "compound", "inside a word")


def _inner_category(parts: Words, position: int) -> str:
    """Return the category of a position inside a word, by the parts that a ZWNJ or a space gives it."""
    index = bisect_left(parts.ends, position)
    if parts.ends[index] != position:
        return "inside a word"
    first, second = parts.words[index : index + 2]
    if all(word in LETTER_NAMES or word == K for word in (first, second)):
        return "abbreviation"
    if is_reduplication(first, second):
        return "reduplication"
    return "affixation" if affix_label(first, second) else "compound"


def by_category(examples: Iterable[Example], outputs: Iterable[str], level: str) -> dict[str, dict[str, int]]:
    """Count the errors in the inputs, those corrected and those introduced, by category.

    An introduced error goes under the kind of change that made it: a wrong split is under omission.
    """
    table = {category: {"errors": 0, "corrected": 0, "introduced": 0} for category in CATEGORIES}
    for example, output in zip(examples, outputs):
        given, repaired, gold = (
            Words(text, level == "morpheme") for text in (example.input, output, example.gold)
        )
        if not given.letters == repaired.letters == gold.letters:
            continue
        parts = Words(example.gold)
        before, after, gold_ends = set(given.ends), set(repaired.ends), set(gold.ends)
        for position in (before ^ gold_ends) | (before ^ after):
            is_error = (position in before) != (position in gold_ends)
            category = "omission"
            if position in before:
                category = _inner_category(parts if is_error else given, position)
                if category == "inside a word" and (apart := _inner_category(given, position)) != "compound":
                    category = apart  # no ZWNJ is written after a non-joiner
            table[category]["errors"] += is_error
            if (position in before) != (position in after):
                table[category]["corrected" if is_error else "introduced"] += 1
    return table
