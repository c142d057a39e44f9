"""Each distinct change of a corpus, counted on disk so that memory stays bounded."""

import re
import sqlite3
import zlib
from collections import Counter
from collections.abc import Iterable, Iterator
from contextlib import closing
from types import TracebackType

from wordseg_lm.errors import WordsegError
from wordseg_lm.pool import mapped
from wordseg_lm.review.places import Extent
from wordseg_lm.review.summaries import TallySummary
from wordseg_lm.review.table import COLUMNS, Row
from wordseg_lm.script.letters import LETTER_EXTRAS, ZWNJ

_TOKEN = re.compile(rf"[\w{LETTER_EXTRAS}{ZWNJ}]+|\S")
_FORMS_AT_ONCE = 100_000  # new forms that are looked for in one reading of the input
_BYTES_AT_ONCE = 200_000  # of compressed text, in one task of a worker
_TABLES = """
    PRAGMA journal_mode = OFF;
    CREATE TABLE changes (
        old TEXT, new TEXT, count INTEGER, confidence REAL, is_decided INTEGER, example TEXT, place TEXT,
        PRIMARY KEY (old, new));
    CREATE TABLE texts (packed BLOB);
    CREATE TABLE seen (new TEXT PRIMARY KEY, seen INTEGER);
"""
_ADD_CHANGE = """INSERT INTO changes VALUES (?, ?, ?, ?, ?, ?, ?) ON CONFLICT DO UPDATE SET
    count = count + excluded.count,
    confidence = min(confidence, excluded.confidence),
    is_decided = min(is_decided, excluded.is_decided)"""
# Undecided rows come first, by the number of wrong changes that each may stand for. A change whose new form
# the input writes elsewhere is seldom wrong.
_ROWS = """
    SELECT old, new, count, confidence, ifnull(seen, 0) AS times, example, place,
        CASE WHEN is_decided THEN 'yes' ELSE '' END
    FROM changes LEFT JOIN seen USING (new)
    ORDER BY is_decided, count * (1.05 - confidence) / (1 + 10.0 * times / count) / (1 + (times > 0)) DESC,
        changes.rowid"""


class _FormCounter:
    """Counts how often each of some forms occurs as whole tokens."""

    def __init__(self, forms: set[str]) -> None:
        self._forms = forms
        self._prefixes = set[str]()  # made by the process that counts

    def __call__(self, packed_texts: list[bytes]) -> Counter[str]:
        forms, counts = self._forms, Counter[str]()
        if not self._prefixes:
            self._prefixes = {form[: token.end()] for form in forms for token in _TOKEN.finditer(form)}
        prefixes = self._prefixes
        for packed in packed_texts:
            text = zlib.decompress(packed).decode()
            starts = list[int]()  # of the forms that may still go on
            for token in _TOKEN.finditer(text):
                if starts or token[0] in prefixes:
                    starts = [at for at in (*starts, token.start()) if text[at : token.end()] in prefixes]
                    for at in starts:
                        if (form := text[at : token.end()]) in forms:
                            counts[form] += 1
        return counts


class Tally:
    """A temporary database of changes. It also holds the input, compressed, to count each new form in it."""

    def __init__(self) -> None:
        # The pool takes its tasks in a thread of its own, while this one waits.
        self._database = sqlite3.connect("", check_same_thread=False)
        self._database.executescript(_TABLES)

    def __enter__(self) -> "Tally":
        return self

    def __exit__(
        self, _type: type[BaseException] | None, error: BaseException | None, _trace: TracebackType | None
    ) -> None:
        self._database.close()
        if isinstance(error, sqlite3.OperationalError):
            raise WordsegError(
                f"the temporary file for the table of changes cannot be written ({error}); "
                "free some space, or set TMPDIR to a folder that has more"
            ) from None

    def add_file(self, name: str, summaries: Iterable[TallySummary]) -> None:
        name, passed = name.encode(errors="replace").decode(), Extent()
        for extent, rows, packed_text in summaries:
            self._database.executemany(_ADD_CHANGE, [(*row[:-1], passed.name(name, row[-1])) for row in rows])
            if packed_text:
                self._database.execute("INSERT INTO texts VALUES (?)", (packed_text,))
            passed = passed.plus(extent)

    def _batches(self) -> Iterator[list[bytes]]:
        batch, size = [], 0
        for (packed,) in self._database.execute("SELECT packed FROM texts"):
            batch.append(packed)
            if (size := size + len(packed)) > _BYTES_AT_ONCE:
                yield batch
                batch, size = [], 0
        yield batch

    def rows(self, jobs: int = 1) -> Iterator[Row]:
        """Count the new forms in `jobs` processes, and return the rows, the most doubtful first."""
        forms = self._database.execute("SELECT DISTINCT new FROM changes")
        while some_forms := {form for (form,) in forms.fetchmany(_FORMS_AT_ONCE)}:
            seen = Counter[str]()
            with closing(mapped(_FormCounter(some_forms), self._batches(), jobs)) as batch_counts:
                for counts in batch_counts:
                    seen.update(counts)
            self._database.executemany("INSERT INTO seen VALUES (?, ?)", seen.items())
        return (dict(zip(COLUMNS, row)) for row in self._database.execute(_ROWS))
