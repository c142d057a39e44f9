"""The kinds of input. A row says what the units of a line are, and which steps the line takes."""

from typing import NamedTuple

WORDS, LIGATURES, LETTERS = "words", "ligatures", "letters"


class InputKind(NamedTuple):
    name: str  # the weights that price its gaps start with this name
    units: str  # what each run of letters is cut into
    is_judged: bool = False  # its spaces are mostly right, so the judge decides them and not the search
    has_spacing: bool = False  # its spaces were meant as word breaks
    is_recognised: bool = False  # it is OCR output, whose lines are those of the page
    when_clean: "InputKind | None" = None  # the kind that a line with few faults is read as


TYPED = InputKind("typed", WORDS, is_judged=True, has_spacing=True)
OCR = InputKind("ocr", LETTERS, False, True, True, when_clean=TYPED._replace(is_recognised=True))
INPUTS = {
    kind.name: kind
    for kind in (TYPED, OCR, InputKind("ligatures", LIGATURES), InputKind("unspaced", LETTERS))
}
