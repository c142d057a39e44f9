"""Cutting a repaired line into sentences."""

import re
from bisect import bisect

from wordseg_lm.script.function_words import LETTER_NAMES, K
from wordseg_lm.script.letters import LETTERS, MARKS, word_key

_CLOSERS = "\"'”“’‘»«)]}"
_STOP = re.compile(rf"[۔؟?!.…]+[{re.escape(_CLOSERS)}]*")
_ADDRESS = re.compile(r"(?i)(?:https?://|www\.)\S*[^\s۔؟]")
_LAST_WORD = re.compile(rf"[\w{MARKS}]*$")
_URDU_LETTER = re.compile(f"[{LETTERS}]")
_NAME_AND_DOT = re.compile(r" ?(\w+) ?[۔.]")
# Urdu typists use curly quotes in either direction, so only their order shows which one opens.
_MARK = re.compile(r"''|‘‘|’’|[\"“”„«»()]|(?<!\w)['‘’]|['‘’](?!\w)")
_FAMILIES = {
    mark: marks[0] for marks in (('"', "“", "”", "„", "''", "‘‘", "’’"), "'‘’", "«»", "()") for mark in marks
}
_LONGEST_QUOTATION = 1500  # characters; a mark with no partner so near is a stray one
_TITLES = frozenset(("mr", "mrs", "ms", "dr", "prof", "st", "no", "vs", "etc"))
# What carries a sentence on past a quotation that ends in a stop, as in "کون ہے؟" کہہ کر.
_CARRIES_ON = re.compile(r"\s*(?:[،,؛]|(?:کا|کی|کے|کو|سے|پر|نے|کہہ|کہا|کہتے|کہنے|والا|والی|والے)(?!\w))")
_VERBS = frozenset(("آئی", "پی", "جی", "سی"))  # letter names that often end a sentence too


def _quotations(line: str) -> list[int]:
    """The edges of the outermost quotations and brackets, in order."""
    opened: dict[str, int] = {}
    spans: list[tuple[int, int]] = []
    for found in _MARK.finditer(line):
        start = opened.pop(_FAMILIES[found[0]], None)
        if start is not None and found.start() - start < _LONGEST_QUOTATION and found[0] != "(":
            while spans and spans[-1][1] > start:
                start = min(start, spans.pop()[0])
            spans.append((start, found.end()))
        elif found[0] != ")":
            opened[_FAMILIES[found[0]]] = found.start()
    return [edge for span in spans for edge in span]


def _is_initial(line: str, stop: re.Match[str], start: int) -> bool:
    before = line[max(start, stop.start() - 40) : stop.start()].rstrip(" ")
    word = word_key(found[0]) if (found := _LAST_WORD.search(before)) else ""
    earlier = before[: len(before) - len(found[0] if found else "")].rstrip(" ")
    if not _URDU_LETTER.match(word):
        is_number_of_item = word.isdigit() and not earlier.strip()
        return is_number_of_item or (
            stop[0] == "." and ((len(word) == 1 and word.isalpha()) or word.lower() in _TITLES)
        )
    if word not in LETTER_NAMES and word != K and len(word) > 1:
        return False
    following = _NAME_AND_DOT.match(line, stop.end())
    if following and word_key(following[1]) in (*LETTER_NAMES, K):
        return True
    if earlier.endswith((".", "۔")):
        return True
    # The last letter of a spaced abbreviation, or a verb, ends a sentence far more often.
    previous = earlier.rpartition(" ")[2]
    return word != K and word not in _VERBS and word_key(previous) not in LETTER_NAMES


def _ends_sentence(line: str, stop: re.Match[str], start: int) -> bool:
    before, after = line[stop.start() - 1 : stop.start()], line[stop.end() : stop.end() + 1]
    if stop[0] in (".", "۔"):
        if before.isdigit() and after.isdigit():
            return False
        if stop[0] == "." and after.isascii() and after.isalnum():  # a file's or a site's name
            return False
        return not _is_initial(line, stop, start)
    is_trailing_off = stop[0].startswith(("…", "..", "۔۔")) and stop[0][-1] in "….۔"
    return not is_trailing_off and not (stop[0][-1] in _CLOSERS and _CARRIES_ON.match(line, stop.end()))


def split_sentences(line: str) -> list[str]:
    """None ends at a decimal point, at an initial, or inside quotation marks or brackets."""
    edges, found, start = _quotations(line), [], 0
    addresses = [edge for address in _ADDRESS.finditer(line) for edge in address.span()]
    for stop in _STOP.finditer(line):
        end = stop.end()
        if not bisect(edges, stop.start()) % 2:  # a mark that follows a free stop opens the next sentence
            end = stop.start() + len(stop[0].rstrip(_CLOSERS)) if bisect(edges, end - 1) % 2 else end
        elif bisect(edges, stop.start()) == bisect(edges, end):
            continue
        if not bisect(addresses, stop.start()) % 2 and _ends_sentence(line, stop, start):
            found.append(line[start:end])
            start = end
    return [sentence for sentence in map(str.strip, [*found, line[start:]]) if sentence]
