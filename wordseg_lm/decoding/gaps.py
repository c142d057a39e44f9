"""Works out what may happen at each kind of gap, at what cost, and how each outcome is written."""

from wordseg_lm.decoding import sides
from wordseg_lm.decoding.kinds import InputKind
from wordseg_lm.decoding.line import FORBIDDEN, Gap
from wordseg_lm.memo import Memo
from wordseg_lm.model.weights import Weights
from wordseg_lm.script.letters import ZWNJ

_NO_BREAK = ("\xa0", "\u202f")  # no-break spaces, which the canonical form takes for plain ones


class GapTable:
    """Makes and caches the gaps of one kind of input. `model/weights.py` explains each cost."""

    def __init__(self, kind: InputKind, weights: Weights, is_canonical: bool = False) -> None:
        self.kind, self._weights, self._is_canonical = kind, weights, is_canonical
        self._gaps = Memo(self._make_gap, 4000)

    def gap(self, before: str, separator: str, after: str) -> Gap:
        """Return the gap between two classes of `sides.py`, where the input has `separator`."""
        return self._gaps[before + separator + after]

    def _cost(self, name: str) -> float:
        """Return a named cost. One that the weights lack is forbidden, unless the input is judged."""
        return self._weights.get(f"{self.kind.name}.{name}", 0.0 if self.kind.is_judged else FORBIDDEN)

    def _make_gap(self, key: str) -> Gap:
        """Return a new gap for a key, which is a separator between the classes of its two sides."""
        kind, before, separator, after = self.kind, key[0], key[1:-1], key[-1]
        gap = Gap(before, separator, after)
        if self._is_canonical and separator.strip(ZWNJ) in _NO_BREAK and sides.EDGE not in (before, after):
            separator = " "
        # Tabs, no-break spaces, indentation and a typist's runs of spaces are layout.
        is_layout = separator.strip(" " + ZWNJ) or (kind.is_judged and separator.count(" ") > 1)
        if is_layout or sides.EDGE in (before, after):
            return gap
        if before not in sides.LETTERS or after not in sides.LETTERS:
            return gap.written(_between_atoms(kind, before, separator, after))
        gap.split, gap.join, gap.unknown_edge = self._letter_costs(before, separator, after)
        gap.spaced = separator if kind.is_judged and " " in separator else " "
        gap.unspaced = ZWNJ if before in (sides.JOINER, sides.FINAL_FORM, sides.JOINING_FORM) else ""
        is_joined = before == sides.JOINER and not separator
        # A typist who joins the parts of a compound has chosen that spelling, and a ZWNJ would change it.
        gap.solid = "" if kind.is_judged and is_joined else gap.unspaced
        # The search never cuts a ligature of ligature input, though the canonical form may.
        gap.in_word, gap.may_change = True, gap.split + gap.join < FORBIDDEN or is_joined
        return gap

    def _letter_costs(self, before: str, separator: str, after: str) -> tuple[float, float, float]:
        """Return the costs of a break, of a join, and of an unknown word's boundary, between two letters."""
        cost, joins = self._cost, before in (sides.JOINER, sides.JOINING_FORM) and after != sides.HAMZA
        if before == sides.JOINING_FORM and not separator:
            return FORBIDDEN, 0.0, 0.0
        if separator == ZWNJ and before != sides.FINAL_FORM:
            return 0.0, 0.0 if self.kind.is_judged else FORBIDDEN, 0.0
        if ZWNJ in separator or (before == sides.FINAL_FORM and after != sides.HAMZA):
            return 0.0, FORBIDDEN, 0.0
        split, join, edge = 0.0, cost("join_joiner" if joins else "join") if separator else 0.0, 0.0
        if not separator or self.kind.in_ligatures:
            if before in (sides.NASAL, sides.BARI_YE):
                split = cost("split_final")
            else:
                split = cost("split_joiner" if joins and not separator else "split")
                edge = cost("unknown_edge")
        if after == sides.STRAY:
            join *= cost("displaced")
        elif after == sides.DISPLACED:
            split *= cost("displaced")
        elif after in (sides.NEVER_FIRST, sides.HAMZA) and join < FORBIDDEN:
            split += cost("never_first")
        join += {sides.BARI_YE: cost("inner_bari_ye"), sides.NASAL: cost("inner_nasal")}.get(before, 0.0)
        return split, join, edge


def _between_atoms(kind: InputKind, before: str, separator: str, after: str) -> str:
    """Return what is written beside a number, Latin text or punctuation. Rules decide it, not the models."""
    letters_before, letters_after = before in sides.LETTERS, after in sides.LETTERS
    if kind.in_ligatures and (before == sides.OPENING or after == sides.CLOSING or after in sides.PAUSES):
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
