"""Lists the kinds of break, and which of them each level writes as a space."""

WORD = "word"
PREFIX, SUFFIX = "prefix", "suffix"
COMPOUND, IZAFAT, CONJUNCT = "compound", "izafat", "conjunct"  # XY, X-e-Y and X-o-Y
REDUPLICATION, ABBREVIATION = "reduplication", "abbreviation"
SOLID = "solid"  # inside a compound that is written as one word
ENDING = "ending"  # between a number or a Latin word and its ending, as in 21ویں
FUSED = "fused"  # between two words that were made one by changing a letter, as in کیخلاف
ACCEPTED = "accepted"  # between two words that many writers join, as in ہوگا

GROUPING = frozenset((COMPOUND, IZAFAT, CONJUNCT, REDUPLICATION, ABBREVIATION))
SPACED = {
    "morpheme": GROUPING | {WORD, ACCEPTED, PREFIX, SUFFIX, SOLID},
    "word": GROUPING | {WORD, ACCEPTED},
    "compound": frozenset((WORD, ACCEPTED)),
    "written": frozenset((WORD, CONJUNCT)),  # the other breaks stay as the writer had them
}
# Tokens, tags and changes do not tell these from the kind on the right.
_SHOWN_AS = {ACCEPTED: WORD, FUSED: SOLID}

Label = tuple[str, float]  # a kind, and the probability that the break is an inner one
Labels = dict[int, Label]  # for each gap that is a break inside a word or compound


def shown(labelled: Labels, gap: int) -> str:
    """Return the kind of a break, as tokens, tags and changes report it."""
    kind = labelled[gap][0] if gap in labelled else WORD
    return _SHOWN_AS.get(kind, kind)
