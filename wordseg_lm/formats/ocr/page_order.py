"""Work out the reading order of a PAGE document."""

import re
from collections.abc import Iterator

from wordseg_lm.formats.tree import Element

REGIONS = ("TextRegion", "TableCell")  # Transkribus writes the second in a TableRegion


def _index(element: Element) -> int | None:
    """Return an element's place in the reading order, as PAGE or Transkribus gives it."""
    custom = re.search(r"readingOrder\s*\{index:\s*(\d{1,9})", element.attributes.get("custom", ""))
    index = element.attributes.get("index", custom[1] if custom else "")
    return int(index) if index.isdecimal() and len(index) < 10 else None


def _by_index(elements: list[Element]) -> list[Element]:
    """Sort elements by their indexes, or keep the document's order if one has none."""
    return (
        elements
        if None in map(_index, elements)
        else sorted(elements, key=lambda element: _index(element) or 0)
    )


def _references(group: Element) -> Iterator[str]:
    """Yield the id of each region that a group of the ReadingOrder refers to, in order."""
    for member in _by_index(
        [child for child in group.children if "Region" in child.name or "Group" in child.name]
    ):
        yield member.attributes.get("regionRef", "")
        yield from _references(member)


def in_reading_order(root: Element) -> list[Element]:
    """Return the text regions. One that ReadingOrder leaves out goes with its parent, or else last."""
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
