"""Name the functions that read and write each kind of file. `part.py` describes their interface.

A format's module is imported only when such a file is met, which keeps a command quick to start.
"""

from collections.abc import Callable, Iterable, Iterator
from typing import IO, Any, NamedTuple

from wordseg_lm.files.source import Source
from wordseg_lm.formats.part import Part, Request


class Handlers(NamedTuple):
    read: Callable[[Source, Request], Iterator[Part]]
    write: Callable[[Iterable[Any], IO[bytes]], None] | None = None  # if it is not text


def for_text() -> Handlers:
    from wordseg_lm.formats import text

    return Handlers(text.read)


def for_html() -> Handlers:
    from wordseg_lm.formats import html

    return Handlers(html.read)


def for_xml() -> Handlers:
    from wordseg_lm.formats import xml

    return Handlers(xml.read)


def for_markdown() -> Handlers:
    from wordseg_lm.formats import markdown

    return Handlers(markdown.read)


def for_subtitles() -> Handlers:
    from wordseg_lm.formats import subtitles

    return Handlers(subtitles.read)


def for_csv() -> Handlers:
    from wordseg_lm.formats import delimited

    return Handlers(delimited.read)


def for_tsv() -> Handlers:
    from wordseg_lm.formats import delimited

    return Handlers(delimited.read_tabs)


def for_json() -> Handlers:
    from wordseg_lm.formats import json_values

    return Handlers(json_values.read)


def for_json_lines() -> Handlers:
    from wordseg_lm.formats import json_values

    return Handlers(json_values.read_lines)


def for_parquet() -> Handlers:
    from wordseg_lm.formats import parquet

    return Handlers(parquet.read, parquet.write)


def for_xlsx() -> Handlers:
    from wordseg_lm.formats import xlsx

    return Handlers(xlsx.read, xlsx.write)


def for_docx() -> Handlers:
    from wordseg_lm.formats import docx

    return Handlers(docx.read, docx.write)


def for_hocr() -> Handlers:
    from wordseg_lm.formats.ocr import hocr

    return Handlers(hocr.read)


def for_alto() -> Handlers:
    from wordseg_lm.formats.ocr import alto

    return Handlers(alto.read)


def for_page_xml() -> Handlers:
    from wordseg_lm.formats.ocr import page

    return Handlers(page.read)


def for_tesseract_tsv() -> Handlers:
    from wordseg_lm.formats.ocr import tsv

    return Handlers(tsv.read)
