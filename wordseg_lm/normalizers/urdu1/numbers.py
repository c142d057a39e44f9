"""The rules of `urdu-1` for numbers: digits become words, and each value has one wording.

Words never become digits, since many number words are other words too: دو is also "give", and سو "sleep".
"""

import re
from fractions import Fraction
from itertools import groupby

# Ten to a row. Each number below a hundred has a word of its own.
BELOW_HUNDRED = """
    صفر ایک دو تین چار پانچ چھ سات آٹھ نو
    دس گیارہ بارہ تیرہ چودہ پندرہ سولہ سترہ اٹھارہ انیس
    بیس اکیس بائیس تئیس چوبیس پچیس چھبیس ستائیس اٹھائیس انتیس
    تیس اکتیس بتیس تینتیس چونتیس پینتیس چھتیس سینتیس اڑتیس انتالیس
    چالیس اکتالیس بیالیس تینتالیس چوالیس پینتالیس چھیالیس سینتالیس اڑتالیس انچاس
    پچاس اکیاون باون ترپن چون پچپن چھپن ستاون اٹھاون انسٹھ
    ساٹھ اکسٹھ باسٹھ تریسٹھ چونسٹھ پینسٹھ چھیاسٹھ سڑسٹھ اڑسٹھ انہتر
    ستر اکہتر بہتر تہتر چوہتر پچھتر چھہتر ستتر اٹھہتر اناسی
    اسی اکیاسی بیاسی تراسی چوراسی پچاسی چھیاسی ستاسی اٹھاسی نواسی
    نوے اکیانوے بانوے ترانوے چورانوے پچانوے چھیانوے ستانوے اٹھانوے ننانوے
""".split()  # noqa: SIM905
_VALUES = {word: value for value, word in enumerate(BELOW_HUNDRED)}
_SCALES = {"کھرب": 10**11, "ارب": 10**9, "کروڑ": 10**7, "لاکھ": 10**5, "ہزار": 1000, "سو": 100}
_ONE, _HUNDRED, _POINT, _PERCENT, _MINUS, _PLUS = "ایک", "سو", "اعشاریہ", "فیصد", "منفی", "مثبت"
_HALVES = {"ڈیڑھ": Fraction(3, 2), "ڈھائی": Fraction(5, 2)}
_AND_A_HALF = "ساڑھے"
_ADDED_FRACTIONS = {_AND_A_HALF: Fraction(1, 2), "سوا": Fraction(1, 4), "پونے": Fraction(-1, 4)}
NUMBER_WORDS = frozenset((*_VALUES, *_SCALES, *_HALVES, *_ADDED_FRACTIONS, _POINT))
_ORDINAL_STEMS = {"ایک": "پہل", "دو": "دوسر", "تین": "تیسر", "چار": "چوتھ", "چھ": "چھٹ"}
_MOST_DIGITS = 13  # the scales name no larger number
_YEARS_IN_HUNDREDS = range(1100, 2000)

_OTHER_DIGIT = re.compile("[\u0660-\u0669\u06f0-\u06f9\u0966-\u096f]")  # Arabic, Urdu and Devanagari
_DIGIT_OR_PERCENT = re.compile("[0-9%٪\u0660-\u0669\u06f0-\u06f9\u0966-\u096f]")
_LETTER = "A-Za-z\u0621-\u064a\u0671-\u06d3"
_THOUSANDS = "[,،٬\u2009\u202f]"
_AT_START = r"(?<![^\s(\[{\"'“‘«=:،])"
_NUMERAL = re.compile(
    rf"""
    (?P<percent_before>{_AT_START}[%٪])?                      # as it is typed to look right to left
    (?P<sign>{_AT_START}[-−–+](?=[.٫]?[0-9]))?
    (?:
        (?P<dotted>[0-9]+(?:[.٫۔][0-9]+){{2,}})               # a date, or the number of a section
      | (?P<whole>
            [1-9][0-9]{{0,2}}(?:{_THOUSANDS}[0-9]{{2,3}}){{0,8}}{_THOUSANDS}[0-9]{{3}}(?![0-9])
          | [0-9]+
          | (?:{_AT_START}|(?<=[-−–+]))(?=[.٫][0-9])
        )
        (?:[.٫۔](?P<decimals>[0-9]+))?
    )
    (?:\ ?(?P<ending>ء|[ھ\u0647]|واں|ویں)(?![{_LETTER}]))?
    """,
    re.VERBOSE,
)


def _digit_by_digit(digits: str) -> list[str]:
    return [BELOW_HUNDRED[int(digit)] for digit in digits]


def _whole_number(value: int, may_be_year: bool) -> list[str]:
    """Return the words of a whole number. A year such as 1947 is "nineteen hundred forty-seven"."""
    words: list[str] = []
    scales = {_HUNDRED: 100} if may_be_year and value in _YEARS_IN_HUNDREDS else _SCALES
    for name, scale in scales.items():
        count, value = divmod(value, scale)
        if count:
            words += [*_whole_number(count, may_be_year=False), name]
    return [*words, BELOW_HUNDRED[value]] if value or not words else words


def _whole_part(written: str) -> list[str]:
    """Return the words of the digits before any decimal point. A code such as 0300 is read digit by digit."""
    digits = re.sub(_THOUSANDS, "", written) or "0"
    if len(digits) > _MOST_DIGITS or (len(digits) > 2 and digits[0] == "0"):
        return _digit_by_digit(digits)
    return _whole_number(int(digits), may_be_year=digits == written)


def _spell_numeral(numeral: re.Match[str]) -> str:
    words = [_PLUS if numeral["sign"] == "+" else _MINUS] if numeral["sign"] else []
    for part in re.split("[.٫۔]", numeral["dotted"] or numeral["whole"]):
        words += _whole_part(part)
    if numeral["decimals"]:
        words += [_POINT, *_digit_by_digit(numeral["decimals"])]
    if numeral["ending"] in ("واں", "ویں"):  # an ordinal; "ninth" has only one waw
        if len(words) == 1 and words[0] in _ORDINAL_STEMS:
            words[0] = _ORDINAL_STEMS[words[0]] + ("ا" if numeral["ending"] == "واں" else "ی")
        else:
            words[-1] = ("ن" if words[-1] == "نو" else words[-1]) + numeral["ending"]
    elif numeral["ending"] not in (None, "ء"):  # heh marks a Hijri year. Hamza, a Christian one, is not said
        words.append("ہجری")
    if numeral["percent_before"]:
        words.append(_PERCENT)
    return f" {' '.join(words)} "


def spell_numbers(text: str) -> str:
    """Write each number, with its sign, decimals and per cent sign, as words with spaces round them."""
    if not _DIGIT_OR_PERCENT.search(text):
        return text
    text = _OTHER_DIGIT.sub(lambda digit: str(int(digit[0])), text)
    return re.sub("[%٪]", f" {_PERCENT} ", _NUMERAL.sub(_spell_numeral, text))


def _read_decimals(words: list[str], start: int) -> tuple[str, int]:
    """Return the digits after a decimal point at `start`, and where they end. They may be one word: 3.14."""
    if words[start : start + 1] != [_POINT]:
        return "", start
    end = start + 1
    while end < len(words) and _VALUES.get(words[end], 10) < 10:
        end += 1
    if end == start + 1 and end < len(words) and words[end] in _VALUES:
        end += 1
    digits = "".join(str(_VALUES[word]) for word in words[start + 1 : end])
    return digits, end if digits else start


def _read_count(words: list[str], start: int) -> tuple[Fraction | int, int]:
    """Return the count that may stand before a scale, and its end, which is `start` if there is none."""
    word, following = words[start], words[start + 1] if start + 1 < len(words) else ""
    if word in _HALVES:
        return _HALVES[word], start + 1
    if word in _ADDED_FRACTIONS and _VALUES.get(following):
        return _VALUES[following] + _ADDED_FRACTIONS[word], start + 2
    if word in _ADDED_FRACTIONS and word != _AND_A_HALF and following in _SCALES:
        return 1 + _ADDED_FRACTIONS[word], start + 1
    if word not in _VALUES:
        return 1, start
    decimals, end = _read_decimals(words, start + 1)
    if 0 < len(decimals) <= _MOST_DIGITS:
        return _VALUES[word] + Fraction(int(decimals), 10 ** len(decimals)), end
    return _VALUES[word], start + 1


def _read_whole_number(words: list[str], start: int) -> tuple[int, int]:
    """Return the value of the longest whole number at `start`, and where it ends.

    A number is a sum of terms, each a count times a scale. Every term is less than the scale before it.
    """
    total, end, limit = 0, start, 10**_MOST_DIGITS
    while end < len(words):
        count, count_end = _read_count(words, end)
        scale = _SCALES.get(words[count_end], 0) if count_end < len(words) else 0
        has_count = count_end > end or end == start  # only the first scale may stand for one of itself
        if scale and has_count and 0 < count * scale < limit and count * scale % 1 == 0:
            total, end, limit = total + int(count * scale), count_end + 1, scale
            continue
        whole = (total + (count if count_end > end else 0)) * scale
        if 0 < total < scale and whole < 10**_MOST_DIGITS and whole % 1 == 0:  # as in "five hundred billion"
            total, end, limit = int(whole), count_end + 1, scale
            continue
        if words[end] in _VALUES and (end == start or _VALUES[words[end]]):
            total, end = total + _VALUES[words[end]], end + 1
        break
    return total, end


def _with_half(whole: int) -> list[str]:
    """Return the usual wording of a number below a hundred, and a half."""
    named = [word for word, value in _HALVES.items() if value == whole + Fraction(1, 2)]
    return named or [_AND_A_HALF, BELOW_HUNDRED[whole]]


def _standardize_run(words: list[str]) -> list[str]:
    """Reword each number in a run of number words."""
    standard: list[str] = []
    position = 0
    while position < len(words):
        value, end = _read_whole_number(words, position)
        decimals, end = _read_decimals(words, end)
        if end <= position + 1:  # one word has no other wording
            standard.append(words[position])
        elif words[position] == _POINT:
            standard += [_POINT, *_digit_by_digit(decimals)]
        elif decimals == "5" and 0 < value < 100:
            standard += _with_half(value)
        else:
            standard += _whole_number(value, may_be_year=True)
            standard += [_POINT, *_digit_by_digit(decimals)] if decimals else []
        position = max(end, position + 1)
    # "One hundred" is "hundred". Adding the "one" instead would add a word wherever سو means "sleep".
    return standard[1:] if standard[0] == _ONE and standard[1:] and standard[1] in _SCALES else standard


def standardize_numbers(words: list[str]) -> list[str]:
    """Give each number one wording, so that "twenty-five hundred" is "two thousand five hundred"."""
    standard: list[str] = []
    for is_number, group in groupby(words, NUMBER_WORDS.__contains__):
        run = list(group)
        standard += _standardize_run(run) if is_number and len(run) > 1 else run
    return standard
