"""Interpret punctuation in its context: pair quotation marks, and find the stops that follow initials."""

import re
from collections.abc import Callable, Iterable

from wordseg_lm.script.function_words import LETTER_NAMES, K
from wordseg_lm.script.letters import DIRECTION_CONTROLS, LETTER_EXTRAS, LETTERS, word_key

# Urdu typists use the curly quotes in either direction, so only their order shows which one opens.
_DOUBLE, _SINGLE = '"“”„', "'‘’"
QUOTES = {quote: family for family in (_DOUBLE, _SINGLE, "«»") for quote in family}
LONGEST_ENCLOSURE = 1500  # characters; a quotation mark or a bracket with no partner so near is a stray one
_LAST_WORD = re.compile(rf"[\w{LETTER_EXTRAS}]*$")
_URDU_LETTER = re.compile(f"[{LETTERS}]")
_NAME_AND_DOT = re.compile(r" ?(\w+) ?[۔.]")
_NEXT_WORD = re.compile(r"\w+")
_FIRST_LABELS = ("1", "۱", "١", "الف", "i")
_BEFORE_LABEL = " \t\xa0-–—•*([" + DIRECTION_CONTROLS
_NUMBER_AND_STOP = re.compile(r"(?<![\w.:/-])(\d{1,2}) ?[۔.](?!\d)")
_LONGEST_ITEM = 300  # characters
_TITLES = frozenset(("mr", "mrs", "ms", "dr", "prof", "st", "no", "vs", "etc", "rs"))
_VERBS = frozenset(("آئی", "پی", "جی", "سی"))  # letter names that often end a sentence too


def quotations(
    texts_by_place: Iterable[tuple[int, str]],
    follows_word: Callable[[int], bool] = lambda _: False,
    are_partners: Callable[[range, range], bool] = lambda _opening, _closing: True,
) -> list[tuple[range, range]]:
    """Pair the quotation marks among some texts, and return the places of each opening and closing one.

    Two single quotation marks in a row make a double one. Newspapers also type a single one for a comma. So
    one opens nothing if it `follows_word` as a comma does, and two curly ones of the same shape are no pair.
    Of two quotation marks that fail `are_partners`, the first is a stray one.
    """
    texts, opened = dict(texts_by_place), dict[str, range]()
    pairs, quote = [], range(0)
    for place, text in texts.items():
        if text not in QUOTES or place in quote:
            continue
        is_doubled = QUOTES[text] == _SINGLE and texts.get(place + 1) == text
        quote, family = range(place, place + 1 + is_doubled), _DOUBLE if is_doubled else QUOTES[text]
        opening = opened.get(family)
        are_commas = opening and family == _SINGLE and texts[opening.start] == text != "'"
        is_near = opening and place - opening.start < LONGEST_ENCLOSURE
        if opening and is_near and not are_commas and are_partners(opening, quote):
            pairs.append((opened.pop(family), quote))
        elif family != _SINGLE or not follows_word(place):
            opened[family] = quote
    return pairs


def _is_list_label(text: str, stop: int, label: str, earlier: str) -> bool:
    """Tell whether the number or letter before a full stop labels an item. `earlier` precedes it."""
    earlier = earlier.strip(_BEFORE_LABEL)
    if not earlier or (earlier.endswith(":") and label in _FIRST_LABELS):
        return True
    if not label.isdecimal() or len(label) > 2:
        return False
    # Otherwise the label before it or the one after it must be near.
    start, end = max(0, stop - _LONGEST_ITEM), stop + _LONGEST_ITEM
    numbers_before = map(int, _NUMBER_AND_STOP.findall(text, start, stop))
    numbers_after = map(int, _NUMBER_AND_STOP.findall(text, stop, end))
    return int(label) - 1 in numbers_before or (int(label) == 1 and 2 in numbers_after)


def ends_initial(text: str, stop: int, start: int = 0) -> bool:
    """Tell whether the full stop at offset `stop` follows an initial, a title or a list's label.

    Its sentence begins at `start`.
    """
    before = text[max(start, stop - 40) : stop].rstrip(" ")
    word = word_key(last_word[0]) if (last_word := _LAST_WORD.search(before)) else ""
    earlier = before[: len(before) - len(last_word[0] if last_word else "")].rstrip(" ")
    if (word.isdigit() or word in _FIRST_LABELS) and _is_list_label(text, stop, word, earlier):
        return True
    if word.isdigit():  # of a lettered section of a law
        letter = word_key(attached[0]) if (attached := _NEXT_WORD.match(text, stop + 1)) else ""
        return letter in (*LETTER_NAMES, "الف") or len(letter) == 1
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
