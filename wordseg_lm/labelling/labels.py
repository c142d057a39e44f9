"""The kinds of break, and the levels that write each as a space."""

WORD = "word"
PREFIX, SUFFIX = "prefix", "suffix"
COMPOUND, IZAFAT, CONJUNCT = "compound", "izafat", "conjunct"  # XY, X-e-Y and X-o-Y
REDUPLICATION, ABBREVIATION = "reduplication", "abbreviation"
SOLID = "solid"  # inside a compound that is written as one word
ENDING = "ending"  # between a number and its ending, as in 21ویں

GROUPING = frozenset((COMPOUND, IZAFAT, CONJUNCT, REDUPLICATION, ABBREVIATION))
SPACED = {
    "morpheme": GROUPING | {WORD, PREFIX, SUFFIX, SOLID},
    "word": GROUPING | {WORD},
    "compound": frozenset((WORD,)),
}
LEVELS = tuple(SPACED)

Label = tuple[str, float]  # a kind, and the probability that the break is an inner one
Labels = dict[int, Label]  # for each gap that is a break inside a word or compound
BY_RULE = 0.95  # that probability where a rule decides
