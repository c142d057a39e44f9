"""What a mark of punctuation means where it stands: which quotation it closes, or that it ends an initial."""

import re
from collections.abc import Iterable

from wordseg_lm.script.function_words import LETTER_NAMES, K
from wordseg_lm.script.letters import LETTERS, MARKS, word_key

# Urdu typists use the curly quotes in either direction, so only their order shows which one opens.
QUOTES = {mark: family for family in ('"“”„', "'‘’", "«»") for mark in family}
_LONGEST_QUOTATION = 1500  # a mark with no partner so near is a stray one
_LAST_WORD = re.compile(rf"[\w{MARKS}]*$")
_URDU_LETTER = re.compile(f"[{LETTERS}]")
_NAME_AND_DOT = re.compile(r" ?(\w+) ?[۔.]")
_NEXT_WORD = re.compile(r"\w+")
_TITLES = frozenset(("mr", "mrs", "ms", "dr", "prof", "st", "no", "vs", "etc"))
_VERBS = frozenset(("آئی", "پی", "جی", "سی"))  # letter names that often end a sentence too


def quotations(marks: Iterable[tuple[int, str]]) -> list[tuple[range, range]]:
    """The places of each opening mark and of its closing one, from the places of some texts, in order.

    Two single marks in a row make a double one.
    """
    texts, opened = dict(marks), dict[str, range]()
    found, mark = [], range(0)
    for place, text in texts.items():
        if text in QUOTES and place not in mark:
            is_double = QUOTES[text][0] == "'" and texts.get(place + 1) == text
            mark, family = range(place, place + 1 + is_double), QUOTES['"' if is_double else text]
            if family in opened and place - opened[family].start < _LONGEST_QUOTATION:
                found.append((opened.pop(family), mark))
            else:
                opened[family] = mark
    return found


def ends_initial(text: str, stop: int, start: int = 0) -> bool:
    """Whether the full stop at an offset follows an initial or an item's number. Its sentence has a start."""
    before = text[max(start, stop - 40) : stop].rstrip(" ")
    word = word_key(found[0]) if (found := _LAST_WORD.search(before)) else ""
    earlier = before[: len(before) - len(found[0] if found else "")].rstrip(" ")
    if word.isdigit():  # of an item, or of a lettered section of a law
        letter = word_key(attached[0]) if (attached := _NEXT_WORD.match(text, stop + 1)) else ""
        return not earlier.strip() or letter in (*LETTER_NAMES, "الف") or len(letter) == 1
    if not _URDU_LETTER.match(word):
        return text[stop] == "." and ((len(word) == 1 and word.isalpha()) or word.lower() in _TITLES)
    if word not in LETTER_NAMES and word != K and len(word) > 1:
        return False
    following = _NAME_AND_DOT.match(text, stop + 1)
    if following and word_key(following[1]) in (*LETTER_NAMES, K):
        return True
    if earlier.endswith((".", "۔")):
        return True
    # The last letter of a spaced abbreviation, or a verb, ends a sentence far more often.
    previous = earlier.rpartition(" ")[2]
    return word != K and word not in _VERBS and word_key(previous) not in LETTER_NAMES
