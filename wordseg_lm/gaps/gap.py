"""A gap between two units: what may happen there, at what cost, and how each outcome is written."""

from dataclasses import dataclass, replace

from wordseg_lm.gaps import sides
from wordseg_lm.gaps.costs import FORBIDDEN, Costs, letter_costs
from wordseg_lm.script.letters import ZWNJ


@dataclass(slots=True, eq=False)
class Gap:
    """Equal gaps are shared between lines, so one is never changed. A join is written as nothing."""

    before: str
    separator: str  # what the input has
    after: str
    spaced: str  # how a break is written as a space
    unspaced: str  # how a break inside a word is written
    split: float = 0.0
    join: float = FORBIDDEN
    unknown_edge: float = 0.0
    labelled: bool = False  # whether a break here can lie inside a word or compound
    solid: str = ""  # how one is written inside a compound that counts as one word

    def written(self, text: str) -> "Gap":
        """A certain break, written as `text` at every level."""
        return Gap(self.before, self.separator, self.after, text, text)

    def frozen(self) -> "Gap":
        """The gap as the input has it."""
        if self.separator or not self.labelled:
            return self.written(self.separator)
        return replace(self, split=FORBIDDEN, join=0.0)


def _between_atoms(kind: str, before: str, separator: str, after: str) -> str:
    """The space round numbers, Latin text and punctuation, which the models have no say in."""
    letters_before, letters_after = before in sides.LETTERS, after in sides.LETTERS
    if kind == "ligatures" and (before == sides.OPENING or after == sides.CLOSING or after in sides.PAUSES):
        return ""
    if letters_before and (after == sides.DIACRITIC or (kind == "ocr" and after == sides.URDU_PAUSE)):
        return ""
    if separator:
        return separator
    if (letters_before and after in sides.ALPHANUMERIC) or (before in sides.ALPHANUMERIC and letters_after):
        return " "
    if letters_after and before in (sides.HONORIFIC, sides.DIACRITIC):
        return " "
    if kind == "typed":
        return ""
    closes, opens = before in sides.PAUSES or before == sides.CLOSING, after == sides.OPENING
    return " " if (closes and letters_after) or (letters_before and opens) else ""


def make_gap(costs: Costs, before: str, separator: str, after: str) -> Gap:
    kind = costs.kind
    # Tabs, no-break spaces, indentation and a typist's runs of spaces are layout.
    layout = separator.strip(" " + ZWNJ) or (kind == "typed" and separator.count(" ") > 1)
    if layout or sides.EDGE in (before, after):
        return Gap(before, separator, after, separator, separator)
    if before not in sides.LETTERS or after not in sides.LETTERS:
        text = _between_atoms(kind, before, separator, after)
        return Gap(before, separator, after, text, text)
    spaced = separator if kind == "typed" and " " in separator else " "
    unspaced = ZWNJ if before in (sides.JOINER, sides.FINAL_FORM, sides.JOINING_FORM) else ""
    # A typist who joins the parts of a compound has chosen that spelling, and a ZWNJ would change it.
    solid = "" if kind == "typed" and not separator and before == sides.JOINER else unspaced
    return Gap(
        before,
        separator,
        after,
        spaced,
        unspaced,
        *letter_costs(costs, before, separator, after),
        True,
        solid,
    )
