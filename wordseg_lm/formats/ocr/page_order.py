"""The reading order of a PAGE document."""

import re
from collections.abc import Iterator

from wordseg_lm.formats.tree import Element

REGIONS = ("TextRegion", "TableCell")  # Transkribus writes the second in a TableRegion


def _index(element: Element) -> int | None:
    found = re.search(r"readingOrder\s*\{index:\s*(\d{1,9})", element.attributes.get("custom", ""))
    index = element.attributes.get("index", found[1] if found else "")
    return int(index) if index.isdecimal() and len(index) < 10 else None


def _by_index(elements: list[Element]) -> list[Element]:
    """In the document's order, unless each has an index."""
    return (
        elements
        if None in map(_index, elements)
        else sorted(elements, key=lambda element: _index(element) or 0)
    )


def _references(group: Element) -> Iterator[str]:
    for member in _by_index(
        [child for child in group.children if "Region" in child.name or "Group" in child.name]
    ):
        yield member.attributes.get("regionRef", "")
        yield from _references(member)


def in_reading_order(root: Element) -> list[Element]:
    """The text regions. One that ReadingOrder leaves out goes with the region round it, or else last."""
    places: dict[str | None, int] = {}
    for order in (element for element in root.descendants() if element.name == "ReadingOrder"):
        for name in filter(None, _references(order)):
            places.setdefault(name, len(places))

    def place(region: Element | None) -> int:
        while region and region.attributes.get("id") not in places:
            region = region.parent
        return places[region.attributes["id"]] if region else len(places)

    return sorted((element for element in root.descendants() if element.name in REGIONS), key=place)


def lines_in_order(region: Element) -> list[Element]:
    return _by_index(region.named("TextLine"))
