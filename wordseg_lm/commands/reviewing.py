"""`segment --format changes`: one table of the changes in all the files."""

import os
from collections.abc import Iterable

from wordseg_lm.errors import InputError, WordsegError, note, report
from wordseg_lm.files import guard
from wordseg_lm.files.atomic import descriptor_of, output_file
from wordseg_lm.review import table
from wordseg_lm.review.summaries import TallySummary
from wordseg_lm.review.tally import Tally


def _earlier_rows(path: str) -> list[table.Row]:
    """Return what the user wrote in the table that is to be replaced, which may also be one of decisions."""
    refusal = None
    try:
        guard.refuse_input(path)  # before it is read here, which makes it an input
    except InputError as error:
        refusal = error
    rows = table.users_rows(path)
    if rows is None and refusal:
        raise refusal
    if rows:
        note(f"{path}: your answers and notes in {len(rows):,} of its rows are kept, at the end of the table")
    return rows or []


def write_changes(files: Iterable[tuple[str, Iterable[TallySummary]]], path: str | None, jobs: int) -> int:
    """Write the table, and return the exit status. One bad file does not stop the rest."""
    status, is_stream = 0, descriptor_of(path) is not None
    replaced = path if path and not is_stream and os.path.isfile(path) else None
    with output_file(path, is_repair=replaced is not None) as output, Tally() as tally:
        for name, summaries in files:
            try:
                tally.add_file(name, summaries)
            except WordsegError as error:
                report(str(error))
                status = 1
        rows = tally.rows(jobs)
        # It is read last, so that answers which were saved during a long run are kept too.
        columns, rows = table.with_earlier_answers(rows, _earlier_rows(replaced) if replaced else [])
        if path and path.lower().endswith(".xlsx"):
            table.write_workbook(columns, rows, output)
        else:
            table.write_tsv(columns, rows, output, has_byte_order_mark=not (is_stream and output.isatty()))
    return status
