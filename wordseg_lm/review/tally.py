"""Each distinct change of a corpus, counted on disk so that memory stays bounded."""

import csv
import gzip
import io
import re
import sqlite3
import tempfile
from collections import Counter
from collections.abc import Iterator
from contextlib import ExitStack
from typing import IO

from wordseg_lm.review.cells import as_text
from wordseg_lm.script.letters import MARKS, ZWNJ

COLUMNS = ("old", "new", "count", "confidence", "seen", "example", "place", "accept")
_TOKEN = re.compile(rf"[\w{MARKS}{ZWNJ}]+|\S")
_AT_ONCE = 100_000  # new forms that are looked for in one reading of the input
_TABLE = """CREATE TABLE changes (
    old TEXT, new TEXT, count INTEGER, confidence REAL, seen INTEGER, example TEXT, place TEXT,
    PRIMARY KEY (old, new))"""
_ADD = """INSERT INTO changes VALUES (?, ?, 1, ?, 0, ?, ?)
    ON CONFLICT DO UPDATE SET count = count + 1, confidence = min(confidence, excluded.confidence)"""
# The wrong changes that a row may stand for. One whose new form the input writes elsewhere is seldom wrong.
_NEED_OF_A_LOOK = "count * (1.05 - confidence) / (1 + 10.0 * seen / count) / (1 + (seen > 0))"


def _ends(text: str) -> Iterator[int]:
    return (token.end() for token in _TOKEN.finditer(text))


class Tally(ExitStack):
    """It keeps a compressed copy of the input, to count afterwards how often that writes each new form."""

    def __init__(self) -> None:
        super().__init__()
        self._table = sqlite3.connect("")  # a temporary file
        self.callback(self._table.close)
        self._table.execute(_TABLE)
        self._file = self.enter_context(tempfile.TemporaryFile())  # noqa: SIM115
        self._copy = self.enter_context(gzip.GzipFile(fileobj=self._file, mode="wb", compresslevel=1))

    def see(self, text: str) -> None:
        self._copy.write(text.encode(errors="replace") + b"\n")

    def add(self, old: str, new: str, confidence: float, example: str, place: str) -> None:
        texts = [text.encode(errors="replace").decode() for text in (old, new, example, place)]
        self._table.execute(_ADD, (*texts[:2], confidence, *texts[2:]))

    def _occurrences(self, forms: set[str]) -> Counter[str]:
        starts, found = {form[:end] for form in forms for end in _ends(form)}, Counter[str]()
        self._file.seek(0)
        with gzip.open(self._file, "rt", encoding="utf-8") as lines:
            for line in lines:
                begun = list[int]()  # where each form that may still go on began
                for token in _TOKEN.finditer(line):
                    if begun or token[0] in starts:
                        begun = [at for at in (*begun, token.start()) if line[at : token.end()] in starts]
                        found.update(forms.intersection([line[at : token.end()] for at in begun]))
        return found

    def write(self, output: IO[bytes], has_mark: bool) -> None:
        """As TSV. Excel takes a file for UTF-8 only by its byte-order mark."""
        self._copy.close()
        self._table.execute("CREATE TABLE seen (new TEXT PRIMARY KEY, count INTEGER)")
        forms = self._table.execute("SELECT DISTINCT new FROM changes")
        while some := {form for (form,) in forms.fetchmany(_AT_ONCE)}:
            self._table.executemany("INSERT INTO seen VALUES (?, ?)", self._occurrences(some).items())
        self._table.execute(
            "UPDATE changes SET seen = ifnull((SELECT count FROM seen WHERE new = changes.new), 0)"
        )
        text = io.StringIO("\ufeff" * has_mark)
        text.seek(0, io.SEEK_END)
        writer = csv.writer(text, "excel-tab", lineterminator="\n")
        writer.writerow(COLUMNS)
        for row in self._table.execute(f"SELECT * FROM changes ORDER BY {_NEED_OF_A_LOOK} DESC, rowid"):
            writer.writerow([*(as_text(cell) if isinstance(cell, str) else cell for cell in row), ""])
            output.write(text.getvalue().encode())
            text.seek(0)
            text.truncate()
        output.write(text.getvalue().encode())
