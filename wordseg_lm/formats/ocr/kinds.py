"""Recognising an OCR document by its content."""

import importlib
import re
from typing import Protocol

MAX_DOCUMENT = 200_000_000  # characters; a page is about a thousandth of that
_ROOT = re.compile(
    r"\s*(?:(?:<\?.*?\?>|<!--.*?-->|<!DOCTYPE[^\[>]*(?:\[.*?\])?\s*>)\s*){0,9}<(?:[\w.-]+:)?(\w+)",
    re.S | re.I,
)
_HOCR = re.compile(
    r"""<\w+\s[^<>]{0,300}?(?:class\s*=\s*["']?[\w -]{0,99}\bocrx?_(?:page|line|word)|ocr-system)"""
)
_TSV = re.compile(r"(?i)level *\tpage.num *\tblock.num *\tpar.num *\tline.num *\tword.num *\t")
SIGNS_WITHIN = 20_000  # characters


class Repair(Protocol):
    def __call__(self, text: str) -> list[tuple[str, list[tuple[int, int]]]]:
        """The words of a repaired line, each with the spans of the line that it came from."""

    def text(self, text: str) -> str: ...


class Document(Protocol):
    def lines(self) -> list[str]:
        """The text of each line, as recognised."""

    def repaired(self, repair: Repair) -> str:
        """The same document, with its words split and merged."""


def document_kind(start: str) -> str | None:
    """The module here that reads a file which starts so, or None for plain text."""
    start = start[:SIGNS_WITHIN]
    if _TSV.match(start):
        return "tsv"
    if not start.lstrip().startswith("<"):
        return None
    root = _ROOT.match(start)
    return {"alto": "alto", "PcGts": "page"}.get(root[1] if root else "") or (
        "hocr" if _HOCR.search(start) else None
    )


def open_document(kind: str, text: str, name: str) -> Document:
    document: Document = importlib.import_module(f"wordseg_lm.formats.ocr.{kind}").Reader(text, name)
    return document
