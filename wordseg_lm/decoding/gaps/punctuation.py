"""The spaces round punctuation: for ligature input, whose own spaces say nothing, and on request."""

from wordseg_lm.decoding.gaps import sides
from wordseg_lm.decoding.gaps.row import Row
from wordseg_lm.script.atoms import LATIN, NUMBER
from wordseg_lm.script.function_words import LETTER_NAMES, K
from wordseg_lm.script.letters import ZWNJ

# Urdu typists use the curly quotes in either direction, so only their order shows which one opens.
_QUOTES = {mark: family for family in ('"“”„', "'‘’", "«»") for mark in family}
_ADDRESS_ENDINGS = frozenset(("com", "org", "net", "edu", "gov", "pk", "co"))
_PAUSES = "۔،؛؟!:"
_OPENING, _CLOSING, _PAUSE, _URDU, _OTHER_WORD = range(1, 6)  # the roles of units; anything else has 0


def _quotations(row: Row) -> list[tuple[range, range]]:
    """The units of each opening quotation mark and of its closing one. Two single marks make a double."""
    opened: dict[str, range] = {}
    found, mark = [], range(0)
    for index, text in enumerate(row.texts):
        if text not in _QUOTES or index in mark:
            continue
        family = _QUOTES[text]
        is_double = family[0] == "'" and row.texts[index + 1 : index + 2] == [text]
        mark = range(index, index + 1 + is_double)
        if family in opened:
            found.append((opened.pop(family), mark))
        else:
            opened[family] = mark
    return found


def close_up(row: Row) -> None:
    """For ligature input: take out the spaces inside numbers, addresses and quotation marks."""
    units, texts, gaps = row.units, row.texts, []
    for index in range(1, len(units) - 1) if NUMBER in units or LATIN in units else ():
        if units[index - 1] == NUMBER == units[index + 1]:
            if texts[index] in ".:/٫-" or (texts[index] in ",٬" and len(texts[index + 1]) == 3):
                gaps += [index, index + 1]
        elif texts[index] == "." and units[index - 1] == LATIN and texts[index + 1] in _ADDRESS_ENDINGS:
            gaps += [index, index + 1]
    for opening, closing in _quotations(row):
        gaps += [*range(opening.start + 1, opening.stop + 1), *closing]
    for index in gaps:
        if 0 < index < len(units) and row.gaps[index].separator == " ":
            row.gaps[index] = row.gaps[index].written("")


def _word_before(row: Row, gap: int) -> tuple[str, int]:
    """The letters that end at a gap, as they were typed, and the gap before them."""
    first = gap - 1
    while first > 0 and row.gaps[first].labelled and not row.gaps[first].separator and gap - first < 6:
        first -= 1
    return "".join(row.units[max(0, first) : gap]), first


def _is_initial(word: str) -> bool:
    return word in LETTER_NAMES or word == K or len(word) == 1


def _ends_initial(row: Row, stop: int) -> bool:
    """A letter's name may end a sentence too, so a stop after one is an initial's only beside another."""
    word, first = _word_before(row, stop)
    last = stop + 2
    while last < min(len(row.units), stop + 7) and row.gaps[last].labelled and not row.gaps[last].separator:
        last += 1
    follows_one = first > 1 and row.texts[first - 1] == "۔" and _is_initial(_word_before(row, first - 1)[0])
    return _is_initial(word) and (follows_one or _is_initial("".join(row.units[stop + 1 : last])))


def _role(row: Row, index: int) -> int:
    text, unit, side = row.texts[index], row.units[index], row.gaps[index].after
    if side in sides.LETTERS or side in (sides.HONORIFIC, sides.DIACRITIC):
        return _URDU
    if unit in (NUMBER, LATIN):  # a mark that is closed up to a link would become a part of it
        return 0 if unit == LATIN and ("/" in text or "@" in text or text.startswith("www.")) else _OTHER_WORD
    if side in (sides.OPENING, sides.CLOSING):
        return _OPENING if side == sides.OPENING else _CLOSING
    if text.strip(_PAUSES) or text.startswith("۔۔"):  # the second is an ellipsis
        return 0
    before, after = row.units[max(0, index - 1)], row.units[min(index + 1, len(row.units) - 1)]
    if before == NUMBER == after and (
        text != "،" or not (row.gaps[index].separator or row.gaps[index + 1].separator)
    ):
        return 0  # inside a number or a time
    if (
        text == ":"
        and row.gaps[index + 1].after in (sides.CLOSING, sides.SYMBOL)
        and not row.gaps[index + 1].separator
    ):
        return _PAUSE if row.texts[index + 1] in _QUOTES else 0  # an emoticon, or :-
    return 0 if text == "۔" and index and _ends_initial(row, index) else _PAUSE


def _looks_closing(row: Row, mark: range) -> bool:
    return mark.start > 0 and not row.gaps[mark.start].separator and bool(row.gaps[mark.stop].separator)


def tidy(row: Row) -> None:
    """No space before a pause or inside brackets and quotation marks, and one after or outside them."""
    roles = [_role(row, index) for index in range(len(row.units))]
    quotations = _quotations(row)
    paired = {index for pair in quotations for mark in pair for index in mark}
    # With a mark left over, or one that plainly closes where one should open, a quotation began elsewhere.
    unsure = {
        _QUOTES[text] for index, text in enumerate(row.texts) if text in _QUOTES and index not in paired
    }
    for opening, closing in quotations:
        is_backwards = (
            _looks_closing(row, opening)
            and row.gaps[closing.start].separator
            and not row.gaps[closing.stop].separator
        )
        if _QUOTES[row.texts[opening.start]] not in unsure and not (
            is_backwards and closing.stop < len(roles)
        ):
            roles[opening.start : opening.stop] = [_OPENING] * len(opening)
            roles[closing.start : closing.stop] = [_CLOSING] * len(closing)
    for index in range(1, len(roles)):
        before, after, gap = roles[index - 1], roles[index], row.gaps[index]
        if gap.labelled or not before or not after or gap.separator.strip(" " + ZWNJ):
            continue
        is_beside_urdu = _URDU in roles[max(0, index - 3) : index + 3] or row.texts[index] in "۔،؛؟"
        if not is_beside_urdu or (before == _OTHER_WORD and after == _OPENING):  # English text, or f(x)
            continue
        if before == _OPENING or after in (_CLOSING, _PAUSE):
            row.gaps[index] = gap.written("")
        elif (before in (_PAUSE, _CLOSING) or after == _OPENING) and " " not in gap.separator:
            is_code = row.texts[index - 1] == ":" and after == _OTHER_WORD == roles[index - 2]  # key:value
            row.gaps[index] = gap if is_code else gap.written(" ")
