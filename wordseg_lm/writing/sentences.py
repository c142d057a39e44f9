"""Cutting a repaired line into sentences."""

import re
from bisect import bisect

from wordseg_lm.script.punctuation import ends_initial, quotations

_CLOSERS = "\"'”“’‘»«)]}"
_STOP = re.compile(rf"[۔؟?!.…]+[{re.escape(_CLOSERS)}]*")
_ADDRESS = re.compile(r"(?i)(?:https?://|www\.)\S*[^\s۔؟]")
_QUOTE = re.compile(r"[\"“”„«»]|(?<!\w)['‘’]|['‘’](?!\w)")  # and not an apostrophe
_BRACKETS = re.compile(r"\([^()]{0,1500}\)")
# What carries a sentence on past a quotation that ends in a stop, as in "کون ہے؟" کہہ کر.
_CARRIES_ON = re.compile(r"\s*(?:[،,؛]|(?:کا|کی|کے|کو|سے|پر|نے|کہہ|کہا|کہتے|کہنے|والا|والی|والے)(?!\w))")


def _enclosed(line: str) -> list[int]:
    """The edges of the outermost quotations and brackets, in order."""
    pairs = quotations((found.start(), found[0]) for found in _QUOTE.finditer(line))
    edges = list[int]()
    for start, end in sorted(
        [*((a.start, b.stop) for a, b in pairs), *(found.span() for found in _BRACKETS.finditer(line))]
    ):
        edges[-1:] = [max(end, edges[-1])] if edges and start < edges[-1] else [*edges[-1:], start, end]
    return edges


def _ends_sentence(line: str, stop: re.Match[str], start: int) -> bool:
    before, after = line[stop.start() - 1 : stop.start()], line[stop.end() : stop.end() + 1]
    if stop[0] in (".", "۔"):
        if before.isdigit() and after.isdigit():
            return False
        if stop[0] == "." and after.isascii() and after.isalnum():  # a file's or a site's name
            return False
        return not ends_initial(line, stop.start(), start)
    is_trailing_off = stop[0].startswith(("…", "..", "۔۔")) and stop[0][-1] in "….۔"
    return not is_trailing_off and not (stop[0][-1] in _CLOSERS and _CARRIES_ON.match(line, stop.end()))


def split_sentences(line: str) -> list[str]:
    """None ends at a decimal point, at an initial, or inside quotation marks or brackets."""
    edges, found, start = _enclosed(line), [], 0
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
