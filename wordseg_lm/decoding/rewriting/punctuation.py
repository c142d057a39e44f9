"""The spaces round punctuation: for ligature input, whose own spaces say nothing, and on request."""

import re

from wordseg_lm.decoding import sides
from wordseg_lm.decoding.line import CLASSES, LATIN, NUMBER, SYMBOL, Line
from wordseg_lm.script.function_words import LETTER_NAMES, K
from wordseg_lm.script.letters import ZWNJ

# Urdu typists use the curly quotes in either direction, so only their order shows which one opens.
_QUOTES = {mark: family for family in ('"“”„', "'‘’", "«»") for mark in family}
_ADDRESS_ENDINGS = frozenset(("com", "org", "net", "edu", "gov", "pk", "co"))
_PAUSES = "۔،؛؟!:"
_STAND_IN = re.compile(f"[{''.join(CLASSES)}]")
_OPENING, _CLOSING, _PAUSE, _URDU, _OTHER_WORD = range(1, 6)  # the roles of letters; anything else has 0


def _marks(line: Line) -> dict[int, str]:
    """The text of each letter that stands in for a number, a Latin word or punctuation."""
    return {found.start(): line.text_of(*found.span()) for found in _STAND_IN.finditer(line.letters)}


def _quotations(marks: dict[int, str]) -> list[tuple[range, range]]:
    """The letters of each opening quotation mark and of its closing one. Two single marks make a double."""
    opened: dict[str, range] = {}
    found, mark = [], range(0)
    for index, text in marks.items():
        if text not in _QUOTES or index in mark:
            continue
        family = _QUOTES[text]
        is_double = family[0] == "'" and marks.get(index + 1) == text
        mark = range(index, index + 1 + is_double)
        if family in opened:
            found.append((opened.pop(family), mark))
        else:
            opened[family] = mark
    return found


def close_up(line: Line) -> None:
    """For ligature input: take out the spaces inside numbers, addresses and quotation marks."""
    letters, gaps = line.letters, []
    if SYMBOL not in letters and NUMBER not in letters:
        return
    marks = _marks(line)
    for index, text in marks.items():
        before, after = letters[index - 1 : index], marks.get(index + 1, "")
        if before == NUMBER == letters[index + 1 : index + 2]:
            if text in ".:/٫-" or (text in ",٬" and len(after) == 3):
                gaps += [index, index + 1]
        elif text == "." and before == LATIN and after in _ADDRESS_ENDINGS:
            gaps += [index, index + 1]
    for opening, closing in _quotations(marks):
        gaps += [*range(opening.start + 1, opening.stop + 1), *closing]
    for index in gaps:
        if 0 < index < len(letters) and line.gaps[index].separator == " ":
            line.gaps[index] = line.gaps[index].written("")


def _word_before(line: Line, gap: int) -> tuple[str, int]:
    """The letters that end at a gap, as they were typed, and the gap before them."""
    first = gap - 1
    while first > 0 and line.gaps[first].in_word and not line.gaps[first].separator and gap - first < 6:
        first -= 1
    return line.key(max(0, first), gap), first


def _is_initial(word: str) -> bool:
    return word in LETTER_NAMES or word == K or len(word) == 1


def _ends_initial(line: Line, marks: dict[int, str], stop: int) -> bool:
    """A letter's name may end a sentence too, so a stop after one is an initial's only beside another."""
    word, first = _word_before(line, stop)
    last = stop + 2
    while (
        last < min(len(line.letters), stop + 7) and line.gaps[last].in_word and not line.gaps[last].separator
    ):
        last += 1
    follows_one = first > 1 and marks.get(first - 1) == "۔" and _is_initial(_word_before(line, first - 1)[0])
    return _is_initial(word) and (follows_one or _is_initial(line.key(stop + 1, last)))


def _role(line: Line, marks: dict[int, str], index: int) -> int:
    letters, gap, following = line.letters, line.gaps[index], line.gaps[index + 1]
    if gap.after in sides.LETTERS or gap.after in (sides.HONORIFIC, sides.DIACRITIC):
        return _URDU
    text = marks[index]
    if letters[index] in (NUMBER, LATIN):  # a mark that is closed up to a link would become a part of it
        is_link = letters[index] == LATIN and ("/" in text or "@" in text or text.startswith("www."))
        return 0 if is_link else _OTHER_WORD
    if gap.after in (sides.OPENING, sides.CLOSING):
        return _OPENING if gap.after == sides.OPENING else _CLOSING
    if text.strip(_PAUSES) or text.startswith("۔۔"):  # the second is an ellipsis
        return 0
    is_between_numbers = letters[index - 1 : index] == NUMBER == letters[index + 1 : index + 2]
    if is_between_numbers and (text != "،" or not (gap.separator or following.separator)):
        return 0  # inside a number or a time
    if text == ":" and following.after in (sides.CLOSING, sides.SYMBOL) and not following.separator:
        return _PAUSE if marks[index + 1] in _QUOTES else 0  # an emoticon, or :-
    return 0 if text == "۔" and index and _ends_initial(line, marks, index) else _PAUSE


def _looks_closing(line: Line, mark: range) -> bool:
    return mark.start > 0 and not line.gaps[mark.start].separator and bool(line.gaps[mark.stop].separator)


def tidy(line: Line) -> None:
    """No space before a pause or inside brackets and quotation marks, and one after or outside them."""
    marks = _marks(line)
    roles = [_role(line, marks, index) if index in marks else _URDU for index in range(len(line.letters))]
    quotations = _quotations(marks)
    paired = {index for pair in quotations for mark in pair for index in mark}
    # With a mark left over, or one that plainly closes where one should open, a quotation began elsewhere.
    unsure = {_QUOTES[text] for index, text in marks.items() if text in _QUOTES and index not in paired}
    for opening, closing in quotations:
        is_backwards = (
            _looks_closing(line, opening)
            and line.gaps[closing.start].separator
            and not line.gaps[closing.stop].separator
        )
        if _QUOTES[marks[opening.start]] not in unsure and not (is_backwards and closing.stop < len(roles)):
            roles[opening.start : opening.stop] = [_OPENING] * len(opening)
            roles[closing.start : closing.stop] = [_CLOSING] * len(closing)
    for index in range(1, len(roles)):
        before, after, gap = roles[index - 1], roles[index], line.gaps[index]
        if gap.in_word or not before or not after or gap.separator.strip(" " + ZWNJ):
            continue
        is_beside_urdu = _URDU in roles[max(0, index - 3) : index + 3] or marks.get(index, " ") in "۔،؛؟"
        if not is_beside_urdu or (before == _OTHER_WORD and after == _OPENING):  # English text, or f(x)
            continue
        if before == _OPENING or after in (_CLOSING, _PAUSE):
            line.gaps[index] = gap.written("")
        elif (before in (_PAUSE, _CLOSING) or after == _OPENING) and " " not in gap.separator:
            is_code = marks.get(index - 1) == ":" and after == _OTHER_WORD == roles[index - 2]  # key:value
            line.gaps[index] = gap if is_code else gap.written(" ")
