"""Lists the kinds of input. Each says what the spaces of a line mean, and so which steps the line takes."""

from typing import NamedTuple


class InputKind(NamedTuple):
    """One value of the option `input`."""

    name: str  # the weights for its gaps start with this name
    is_judged: bool = False  # its spaces are mostly right, so the judge decides them and not the search
    has_spacing: bool = False  # its spaces were meant as word breaks
    is_recognised: bool = False  # it is OCR output, whose lines are those of the page
    in_ligatures: bool = False  # it has a space wherever its letters do not join
    when_clean: "InputKind | None" = None  # the kind that a line with few faults is read as


TYPED = InputKind("typed", is_judged=True, has_spacing=True)
OCR = InputKind("ocr", has_spacing=True, is_recognised=True, when_clean=TYPED._replace(is_recognised=True))
INPUTS = {
    kind.name: kind for kind in (TYPED, OCR, InputKind("ligatures", in_ligatures=True), InputKind("unspaced"))
}
