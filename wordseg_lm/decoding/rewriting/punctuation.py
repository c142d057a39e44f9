"""Correct the spaces round punctuation: on request, and for ligature input, whose spaces say nothing.

A pause is a stop, a comma, a colon or the like. In `line.letters`, one character stands in for each number,
Latin word and punctuation sign.
"""

import re
from collections.abc import Iterator

from wordseg_lm.decoding import sides
from wordseg_lm.decoding.labelling.affixes import LATIN_ENDINGS
from wordseg_lm.decoding.line import CLASSES, LATIN, NUMBER, SYMBOL, Line
from wordseg_lm.script.letters import ZWNJ
from wordseg_lm.script.punctuation import QUOTES, ends_initial, quotations

_LONGEST_ENDING = 7  # letters, of a site's name
_SHORT_IN_BRACKETS = re.compile(r"\*(?=([^*]{1,3})\*)")
_EMOTICON, _LONGEST_EMOTICON = re.compile(r"[:;؛=]['-]?[()]+|[()]+-?[:;؛=]"), 6  # signs
_PAUSES = "۔،؛؟!:"
_STAND_IN, _SYMBOL = re.compile(f"[{''.join(CLASSES)}]"), re.compile(re.escape(SYMBOL))
_INSIDE_NUMBER = re.compile(f"(?<={NUMBER})[{''.join(CLASSES)}](?={NUMBER})")
_OPENING, _CLOSING, _PAUSE, _URDU, _OTHER_WORD = range(1, 6)  # the roles of letters; anything else has 0


def _stand_in_texts(line: Line, stand_ins: re.Pattern[str]) -> dict[int, str]:
    """Return the text of each number, Latin word or punctuation sign that `stand_ins` matches, by index."""
    return {stand_in.start(): line.text_of(*stand_in.span()) for stand_in in stand_ins.finditer(line.letters)}


def close_up(line: Line) -> None:
    """Take out the spaces inside numbers, addresses and quotation marks, in ligature input."""
    letters, gaps = line.letters, []
    if SYMBOL not in letters and NUMBER not in letters:
        return
    for separator in _INSIDE_NUMBER.finditer(letters) if NUMBER in letters else ():
        index = separator.start()
        text, after = line.text_of(index, index + 1), line.text_of(index + 1, index + 2)
        if text in ".:/٫-" or (text in ",٬" and len(after) == 3):
            gaps += [index, index + 1]
    symbols = _stand_in_texts(line, _SYMBOL)
    for index, text in symbols.items():
        if text == "." and _is_address(line, index):
            gaps += [index, index + 1]
    for opening, closing in quotations(symbols.items()) if len(symbols) > 1 else ():
        gaps += [*range(opening.start + 1, opening.stop + 1), *closing]
    for index in gaps:
        if 0 < index < len(letters) and line.gaps[index].separator == " ":
            line.gaps[index] = line.gaps[index].written("")


def _is_address(line: Line, dot: int) -> bool:
    """Tell whether a dot lies in a site's name.

    That ends in a short word in lower case, and no English sentence goes on after it.
    """
    if line.letters[dot - 1 : dot + 2 : 2] != LATIN * 2 or line.letters[dot + 2 : dot + 3] == LATIN:
        return False
    ending = line.text_of(dot + 1, dot + 2)
    return ending.islower() and (len(ending) <= _LONGEST_ENDING or line.text_of(dot - 1, dot) == "www")


def _attached_brackets(line: Line) -> Iterator[int]:
    """Yield the opening brackets that belong to what is before them, as in 9(2)(ج) or گزار(وں)."""
    for bracketed in _SHORT_IN_BRACKETS.finditer(line.letters):
        first, last = bracketed.span()
        gaps = line.gaps[first : last + len(bracketed[1]) + 1]
        if (
            gaps[0].after == sides.OPENING
            and gaps[-1].after == sides.CLOSING
            and not any(gap.separator for gap in gaps)
        ):
            is_cited = gaps[0].before in (sides.NUMBER, sides.CLOSING)
            if is_cited or bracketed[1] in LATIN_ENDINGS:
                yield first


def _is_in_emoticon(line: Line, texts: dict[int, str], index: int) -> bool:
    """Tell whether a sign is part of an emoticon such as :( or (: that stands between spaces."""
    gaps, first, last = line.gaps, index, index + 1
    while index - first < _LONGEST_EMOTICON and first - 1 in texts and not gaps[first].separator:
        first -= 1
    while last - index < _LONGEST_EMOTICON and last in texts and not gaps[last].separator:
        last += 1
    is_apart = all(at in (0, len(line.letters)) or gaps[at].separator for at in (first, last))
    return is_apart and _EMOTICON.fullmatch(line.text_of(first, last)) is not None


def _role(line: Line, texts: dict[int, str], index: int) -> int:
    """Return the role that a stand-in has in spacing, or 0 if the spaces beside it must stay."""
    letters, gap, following = line.letters, line.gaps[index], line.gaps[index + 1]
    if gap.after in sides.LETTERS or gap.after in (sides.HONORIFIC, sides.DIACRITIC):
        return _URDU
    text = texts[index]
    if letters[index] in (NUMBER, LATIN):  # punctuation that is closed up to a link would become a part of it
        is_link = letters[index] == LATIN and ("/" in text or "@" in text or text.startswith("www."))
        return 0 if is_link else _OTHER_WORD
    if _is_in_emoticon(line, texts, index):
        return 0
    if gap.after in (sides.OPENING, sides.CLOSING):
        return _OPENING if gap.after == sides.OPENING else _CLOSING
    if text.strip(_PAUSES) or text.startswith("۔۔"):  # the second is an ellipsis
        return 0
    is_between_numbers = letters[index - 1 : index] == NUMBER == letters[index + 1 : index + 2]
    if is_between_numbers and (text != "،" or not (gap.separator or following.separator)):
        return 0  # inside a number or a time
    if text == ":" and following.after in (sides.CLOSING, sides.SYMBOL) and not following.separator:
        return _PAUSE if texts[index + 1] in QUOTES else 0  # an emoticon, or :-
    return 0 if text == "۔" and index and ends_initial(line.text, line.starts()[index]) else _PAUSE


def _looks_closing(line: Line, quote: range) -> bool:
    """Tell whether a quotation mark has a space after it and none before."""
    return quote.start > 0 and not line.gaps[quote.start].separator and bool(line.gaps[quote.stop].separator)


def _is_inch_mark(line: Line, quote: range) -> bool:
    return line.letters[quote.start - 1 : quote.start] == NUMBER and not line.gaps[quote.start].separator


def tidy(line: Line) -> None:
    """Remove the spaces before a pause and inside brackets and quotes, and add one after or outside them."""
    texts = _stand_in_texts(line, _STAND_IN)
    roles = [_role(line, texts, index) if index in texts else _URDU for index in range(len(line.letters))]
    pairs = quotations(
        texts.items(),
        lambda index: _looks_closing(line, range(index, index + 1)),
        lambda opening, _: not _is_inch_mark(line, opening),
    )
    paired = {index for pair in pairs for quote in pair for index in quote}
    # If a quotation mark is left over, or closes where it should open, a quotation began on another line.
    unsure = {QUOTES[text] for index, text in texts.items() if text in QUOTES and index not in paired}
    for opening, closing in pairs:
        is_backwards = (
            _looks_closing(line, opening)
            and line.gaps[closing.start].separator
            and not line.gaps[closing.stop].separator
        )
        if QUOTES[texts[opening.start]] not in unsure and not (is_backwards and closing.stop < len(roles)):
            roles[opening.start : opening.stop] = [_OPENING] * len(opening)
            roles[closing.start : closing.stop] = [_CLOSING] * len(closing)
    # Subtitles made for left-to-right players put a line's last punctuation first, to be drawn at its end.
    first_word = next((index for index, role in enumerate(roles) if role in (_URDU, _OTHER_WORD)), 0)
    roles[:first_word] = [0 if role in (_PAUSE, _CLOSING) else role for role in roles[:first_word]]
    attached = set(_attached_brackets(line))
    for index in range(1, len(roles)):
        before, after, gap = roles[index - 1], roles[index], line.gaps[index]
        if gap.in_word or index in attached or not before or not after or gap.separator.strip(" " + ZWNJ):
            continue
        is_beside_urdu = _URDU in roles[max(0, index - 3) : index + 3] or texts.get(index, " ") in "۔،؛؟"
        if not is_beside_urdu or (before == _OTHER_WORD and after == _OPENING):  # English text, or f(x)
            continue
        if before == _OPENING or after in (_CLOSING, _PAUSE):
            line.gaps[index] = gap.written("")
        elif (before in (_PAUSE, _CLOSING) or after == _OPENING) and " " not in gap.separator:
            is_code = texts.get(index - 1) == ":" and after == _OTHER_WORD == roles[index - 2]  # key:value
            line.gaps[index] = gap if is_code else gap.written(" ")
