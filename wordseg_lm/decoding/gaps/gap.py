"""A gap between two units: what may happen there, at what cost, and how each outcome is written."""

from wordseg_lm.decoding.gaps import sides
from wordseg_lm.decoding.gaps.costs import FORBIDDEN, Costs, letter_costs
from wordseg_lm.decoding.kinds import LIGATURES
from wordseg_lm.script.letters import ZWNJ


class Gap:
    """Equal gaps are shared between lines, so one is never changed. A join is written as nothing."""

    __slots__ = (
        *("before", "separator", "after", "spaced", "unspaced", "solid"),
        *("split", "join", "unknown_edge", "labelled", "has_space"),
    )

    def __init__(self, before: str, separator: str, after: str, spaced: str) -> None:
        """A certain break, written as `spaced` at every level."""
        self.before = before
        self.separator = separator  # what the input has
        self.after = after
        self.has_space = " " in separator
        self.spaced = spaced  # how a break is written as a space
        self.unspaced = spaced  # how a break inside a word is written
        self.solid = ""  # and how one is written inside a compound that counts as one word
        self.split = 0.0
        self.join = FORBIDDEN
        self.unknown_edge = 0.0
        self.labelled = False  # whether a break here can lie inside a word or compound

    def costing(self, split: float, join: float) -> "Gap":
        gap = Gap(self.before, self.separator, self.after, self.spaced)
        gap.unspaced = self.unspaced
        gap.solid = self.solid
        gap.split = split
        gap.join = join
        gap.unknown_edge = self.unknown_edge
        gap.labelled = self.labelled
        return gap

    def written(self, text: str) -> "Gap":
        return Gap(self.before, self.separator, self.after, text)

    def frozen(self) -> "Gap":
        """The gap as the input has it."""
        if self.separator or not self.labelled:
            return self.written(self.separator)
        return self.costing(FORBIDDEN, 0.0)


def _between_atoms(costs: Costs, before: str, separator: str, after: str) -> str:
    """The space round numbers, Latin text and punctuation, which the models have no say in."""
    kind = costs.kind
    letters_before, letters_after = before in sides.LETTERS, after in sides.LETTERS
    if kind.units == LIGATURES and (
        before == sides.OPENING or after == sides.CLOSING or after in sides.PAUSES
    ):
        return ""
    if letters_before and (after == sides.DIACRITIC or (kind.is_recognised and after == sides.URDU_PAUSE)):
        return ""
    if separator:
        return separator
    if (letters_before and after in sides.ALPHANUMERIC) or (before in sides.ALPHANUMERIC and letters_after):
        return " "
    if letters_after and before in (sides.HONORIFIC, sides.DIACRITIC):
        return " "
    if kind.is_judged:
        return ""
    closes, opens = before in sides.PAUSES or before == sides.CLOSING, after == sides.OPENING
    return " " if (closes and letters_after) or (letters_before and opens) else ""


def make_gap(costs: Costs, before: str, separator: str, after: str) -> Gap:
    kind = costs.kind
    # Tabs, no-break spaces, indentation and a typist's runs of spaces are layout.
    layout = separator.strip(" " + ZWNJ) or (kind.is_judged and separator.count(" ") > 1)
    if layout or sides.EDGE in (before, after):
        return Gap(before, separator, after, separator)
    if before not in sides.LETTERS or after not in sides.LETTERS:
        return Gap(before, separator, after, _between_atoms(costs, before, separator, after))
    gap = Gap(before, separator, after, separator if kind.is_judged and " " in separator else " ")
    gap.unspaced = ZWNJ if before in (sides.JOINER, sides.FINAL_FORM, sides.JOINING_FORM) else ""
    # A typist who joins the parts of a compound has chosen that spelling, and a ZWNJ would change it.
    gap.solid = "" if kind.is_judged and not separator and before == sides.JOINER else gap.unspaced
    gap.split, gap.join, gap.unknown_edge = letter_costs(costs, before, separator, after)
    gap.labelled = True
    return gap
