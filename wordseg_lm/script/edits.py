"""Replacing spans of a text."""

from collections.abc import Iterable

Edit = tuple[int, int, str]  # a span, and what takes its place


def edited(source: str, edits: Iterable[Edit], start: int = 0, end: int | None = None) -> str:
    pieces = []
    for first, last, text in sorted(edits, key=lambda edit: edit[:2]):
        pieces += [source[start:first], text]
        start = last
    return "".join([*pieces, source[start:end]])
