"""Find the quotations and the pairs of brackets in a line, inside which no sentence ends.

Typed text also has inch marks, emoticons, the labels of lists, and signs whose partner was forgotten. Two of
those must not be taken for a pair, since every sentence between them would become one.
"""

import re
from collections.abc import Iterator

from wordseg_lm.script.punctuation import LONGEST_ENCLOSURE, quotations

BRACKETS = {")": "(", "]": "[", "}": "{", "﴾": "﴿"}
_QUOTE = re.compile(r"[\"“”„«»]|(?<!\w)['‘’]|['‘’](?!\w)")  # and not an apostrophe
_BRACKET = re.compile(
    r"(?P<emoticon>[:;؛=]['^-]?(?:[)\]}]+|[(\[{]+(?!\w))|\(-?[:;](?!\w))"
    r"|(?P<list>(?<=[۔.:؟]) ?(?:[1۱١ai]|الف)\)(?=[^()]*\s(?:[2۲٢bب]|ii)\)))"  # 1) where 2) follows
    r"|[()\[\]{}﴾﴿]"
)
_STOP = re.compile(r"[۔؟?!.]")
_INCHES = re.compile(r"(?<=[\d½¼¾])[\"”“'’‘]")
# What comes before a quotation: a colon, "that" or a verb of saying. This list is model-written.
_INTRODUCTION = re.compile(r"(?::|(?<!\w)(?:کہ|کہا|پوچھا|بول[اےی]|فرمایا|لکھا))$")


def _looks_closing(line: str, sign: range) -> bool:
    """Tell whether a sign touches what is before it, and has a space or punctuation after it."""
    before, after = line[sign.start - 1 : sign.start], line[sign.stop : sign.stop + 1]
    is_introduced = _INTRODUCTION.search(line, max(0, sign.start - 8), sign.start)
    return bool(before.strip()) and not after.isalnum() and not is_introduced


def _looks_opening(line: str, sign: range) -> bool:
    """Tell whether a sign has a space before it, and touches a word after it."""
    return line[sign.start - 1].isspace() and line[sign.stop : sign.stop + 1].isalnum()


def _quoted(line: str) -> Iterator[tuple[int, int]]:
    """Yield the span of each quotation. Spaces are typed loosely, so they count only if it has a stop."""

    def are_partners(opening: range, closing: range) -> bool:
        if _INCHES.match(line, opening.start):
            return False
        # A sign that touches a word opens a quotation all the same, if its partner touches a stop.
        is_confirmed = _STOP.match(line, closing.start - 1) and not _STOP.match(line, opening.start - 1)
        is_misplaced = (_looks_closing(line, opening) and not is_confirmed) or _looks_opening(line, closing)
        return not (is_misplaced and _STOP.search(line, opening.stop, closing.start))

    def follows_word(place: int) -> bool:
        return line[place - 1 : place].isalpha() and line[place + 1 : place + 2].isspace()

    quotes = ((quote.start(), quote[0]) for quote in _QUOTE.finditer(line))
    for opening, closing in quotations(quotes, follows_word, are_partners):
        yield opening.start, closing.stop


def _bracketed(line: str) -> Iterator[tuple[int, int]]:
    """Yield the span of each pair of brackets."""
    opened = list[range]()
    for bracket in _BRACKET.finditer(line):
        sign = range(*bracket.span())
        if bracket.lastgroup == "list":
            opened.clear()
        elif bracket[0] in BRACKETS.values():
            opened.append(sign)
        elif bracket[0] in BRACKETS and opened:
            opening = opened.pop()  # even one of another shape, as in the interval [0, 1)
            is_backwards = _looks_closing(line, opening) and _looks_opening(line, sign)
            is_near = sign.start - opening.start < LONGEST_ENCLOSURE
            if line[opening.start] == BRACKETS[bracket[0]] and is_near and not is_backwards:
                yield opening.start, sign.stop


def enclosure_edges(line: str) -> list[int]:
    """Return the start and the end of each outermost quotation or pair of brackets, in order."""
    edges = list[int]()
    for start, end in sorted([*_quoted(line), *_bracketed(line)]):
        if edges and start < edges[-1]:
            edges[-1] = max(end, edges[-1])
        else:
            edges += [start, end]
    return edges
