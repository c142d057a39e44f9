"""Reading a table of changes back, however a spreadsheet saved it."""

import csv
import io
import os
from collections.abc import Iterable, Iterator
from contextlib import closing
from functools import lru_cache
from typing import Any

from wordseg_lm.decoding.decisions import ANY, Decisions
from wordseg_lm.errors import ArgumentError, InputError
from wordseg_lm.files.source import Source
from wordseg_lm.formats.columns import HEADER_WITHIN
from wordseg_lm.review.cells import from_text
from wordseg_lm.script.letters import INVISIBLE, word_key

_NEEDED = ("old", "new", "accept")
_ANSWERS = dict.fromkeys(("yes", "y", "true", "1", "ہاں"), True) | dict.fromkeys(
    ("no", "n", "false", "0", "نہیں"), False
)
_BLANK = " \t\xa0" + INVISIBLE

Rows = Iterable[tuple[int, list[str]]]  # each with its number


def _names(row: list[str]) -> list[str]:
    return [cell.strip(_BLANK).casefold() for cell in row]


def _text_rows(name: str, text: str, separator: str) -> Rows:
    number = 0
    try:
        for number, row in enumerate(
            csv.reader(io.StringIO(text, newline=""), delimiter=separator, strict=True), 1
        ):
            yield number, row
    except csv.Error as error:
        raise InputError(f"{name}, row {number + 1}: cannot be read ({error}); correct its quotes") from None


def _tables(source: Source) -> Iterator[Rows]:
    """Each sheet, or the text as each separator would divide it."""
    if source.head.startswith(b"PK\x03\x04"):
        from wordseg_lm.formats import xlsx

        yield from xlsx.sheets(source)
        return
    text = "".join(source.blocks())
    for separator in "\t,;":
        if any(
            set(_NEEDED) <= set(_names(line.replace('"', "").split(separator)))
            for line in text.splitlines()[:HEADER_WITHIN]
        ):
            yield _text_rows(source.name, text, separator)


def _records(path: str) -> Iterator[tuple[str, dict[str, str]]]:
    """Each row under a header, with its place."""
    has_header = False
    with closing(Source.at(path)) as source:
        for rows in _tables(source):
            names = None
            for number, row in rows:
                if names:
                    yield f"{source.name}, row {number}", dict(reversed(list(zip(names, row))))
                elif set(_NEEDED) <= set(_names(row)):
                    names, has_header = _names(row), True
    if not has_header:
        raise InputError(
            f"{source.name}: has no header with old, new and accept; make it with --format changes"
        )


def read_decisions(paths: Iterable[str]) -> Decisions:
    """A later file overrules an earlier one. A row with no count was written by hand."""
    answers, by_hand = dict[tuple[str, str], bool](), set[tuple[str, str]]()
    for path in paths:
        own = dict[tuple[str, str], bool]()
        for place, row in _records(path):
            if not (given := row.get("accept", "").strip(_BLANK)):
                continue
            answer = _ANSWERS.get(given.casefold(), _ANSWERS.get(word_key(given)))
            old, new = change = (
                from_text(row.get("old", "")).strip(" "),
                from_text(row.get("new", "")).strip(" "),
            )
            if answer is None:
                raise InputError(f"{place}: accept is {given[:20]!r}; write yes or no, or leave it empty")
            if not old or (answer and new == ANY):
                raise InputError(f"{place}: has no {'new' if old else 'old'} words; fill them in")
            if "?" * 2 in old:
                raise InputError(f"{place}: its Urdu was lost in saving; save it as UTF-8, or as .xlsx")
            if own.setdefault(change, answer) != answer:
                raise InputError(f"{place}: an earlier row has the other answer to this change; delete one")
            by_hand.update([change] * (not row.get("count", "").strip()))
        answers |= own
    return Decisions(answers, [change for change in by_hand if answers[change]])


@lru_cache(8)
def _unless_read(files: tuple[tuple[str, int], ...]) -> Decisions:
    return read_decisions(path for path, _ in files)


def given_decisions(given: object) -> Decisions | None:
    """From the option in Python: a path, or a list of them. A file is read again if it has changed."""
    if given is None or isinstance(given, Decisions):
        return given
    paths: list[Any] = list(given) if isinstance(given, list | tuple) else [given]
    if not all(isinstance(path, str | os.PathLike) for path in paths):
        raise ArgumentError(
            f"decisions is of type {type(given).__name__}; give a table's path, or a list of paths"
        )
    return _unless_read(
        tuple(
            (os.path.abspath(path), os.stat(path).st_mtime_ns if os.path.exists(path) else 0)
            for path in paths
        )
    )
