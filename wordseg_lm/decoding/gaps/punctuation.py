"""Spacing round quotes and inside numbers, for ligature input, whose own spaces say nothing."""

from wordseg_lm.decoding.gaps.row import Row
from wordseg_lm.script.atoms import LATIN, NUMBER

# Urdu typists use the curly quotes in either direction, so only their order shows which one opens.
_QUOTES = {mark: family for family in ('"“”„', "'‘’", "«»") for mark in family}
_ADDRESS_ENDINGS = frozenset(("com", "org", "net", "edu", "gov", "pk", "co"))


def close_up(row: Row) -> None:
    _close_infixes(row)
    _close_quotes(row)


def _close(row: Row, *gaps: int) -> None:
    for index in gaps:
        if 0 < index < len(row.units) and row.gaps[index].separator == " ":
            row.gaps[index] = row.gaps[index].written("")


def _close_infixes(row: Row) -> None:
    units, texts = row.units, row.texts
    for index in range(1, len(units) - 1):
        if units[index - 1] == NUMBER == units[index + 1]:
            thousands = texts[index] in ",٬" and len(texts[index + 1]) == 3
            if thousands or texts[index] in ".:/٫-":
                _close(row, index, index + 1)
        elif texts[index] == "." and units[index - 1] == LATIN and texts[index + 1] in _ADDRESS_ENDINGS:
            _close(row, index, index + 1)


def _close_quotes(row: Row) -> None:
    opened: dict[str, int] = {}
    for index, text in enumerate(row.texts):
        if family := _QUOTES.get(text):
            if index and row.texts[index - 1] == text and family[0] == "'":  # two single quotes make a double
                _close(row, index)
                if family in opened:
                    opened[family] = index
            elif family in opened:
                _close(row, opened.pop(family) + 1, index)
            else:
                opened[family] = index
