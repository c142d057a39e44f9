"""Track which HTML elements are open, where end tags may be left out.

This follows the HTML Standard, 13.1.2.4 and 13.2.6.
"""

from collections.abc import Sequence


def names(text: str) -> frozenset[str]:
    return frozenset(text.split())


VOID = names("area base br col embed hr img input link meta param source track wbr")
_HEADINGS = names("h1 h2 h3 h4 h5 h6")
_BLOCKS = _HEADINGS | names(
    "address article aside blockquote center dd details dialog dir div dl dt fieldset figcaption figure "
    "footer form header hgroup hr li listing main menu nav ol p pre search section summary table ul xmp"
)
_TABLE_PARTS = names("caption colgroup tbody td tfoot th thead tr")
_RAW = names("textarea xmp")  # a tag inside one of these is only text
_SCOPE = _RAW | names("applet button caption html marquee object table td template th")
_SPECIAL = _BLOCKS | _SCOPE | _TABLE_PARTS | names("body head select")
_TABLE = _RAW | names("html table template")
_ITEM = _SPECIAL - names("address div p")
# Some start tags, the open elements that they end, and those that the search for one stops at.
_ENDED_BY = (
    (_BLOCKS, names("p"), _SCOPE),
    (_HEADINGS, _HEADINGS, _SPECIAL),
    (names("li"), names("li"), _ITEM),
    (names("dd dt"), names("dd dt"), _ITEM),
    (names("rb rp rt rtc"), names("rb rp rt"), _SPECIAL | names("ruby")),
    (names("option optgroup hr"), names("option"), _SPECIAL),
    (names("optgroup"), names("optgroup"), _SPECIAL),
    (names("a"), names("a"), _SPECIAL),
    (names("td th"), names("td th caption colgroup"), _TABLE),
    (names("tr"), names("tr td th caption colgroup"), _TABLE),
    (names("caption colgroup tbody tfoot thead"), _TABLE_PARTS, _TABLE),
    (_BLOCKS | names("body"), names("head"), _RAW | names("template")),
)


def _outermost(stack: Sequence[str], wanted: frozenset[str], stops: frozenset[str]) -> int:
    """Return the depth of the outermost `wanted` element inside the innermost of the `stops`."""
    outermost = len(stack)
    for depth in range(len(stack) - 1, -1, -1):
        if stack[depth] in wanted:
            outermost = depth
        elif stack[depth] in stops:
            break
    return outermost


def open_at_start(stack: Sequence[str], name: str) -> int:
    """Count the open elements that are still open when one of this name starts."""
    return min(
        (_outermost(stack, ended, stops) for starts, ended, stops in _ENDED_BY if name in starts),
        default=len(stack),
    )


def open_at_end(stack: Sequence[str], name: str) -> int:
    """Count the open elements that are still open after an end tag. A stray one closes nothing."""
    is_of_table = name in _TABLE_PARTS or name == "table"
    stops = _TABLE if is_of_table else _SCOPE if name in _SPECIAL else _SPECIAL
    for depth in range(len(stack) - 1, -1, -1):
        if stack[depth] == name:
            return depth
        if stack[depth] in stops:
            break
    return len(stack)
