"""Read and write Parquet in batches of rows, so that memory does not depend on the size of a row group.

The first part of a file has no text, and is rebuilt as its `Header`. Each other is rebuilt as a `Batch`.
"""

import shutil
import tempfile
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator
from contextlib import ExitStack, closing
from functools import partial
from typing import IO, Any, NamedTuple

from wordseg_lm.errors import InputError, is_out_of_memory
from wordseg_lm.files.source import Source
from wordseg_lm.formats import arrow_tables, parquet_types
from wordseg_lm.formats.arrow_tables import load_arrow
from wordseg_lm.formats.columns import no_such_column
from wordseg_lm.formats.part import Block, Cell, Part, Request, Verdict, parsed

MAX_ROW_GROUP = 32_000_000  # bytes in memory; a larger row group is written as several
_BATCH_BYTES, _BATCH_ROWS = 250_000, 2048
_SAMPLE_ROWS = 16


class Header(NamedTuple):
    original: IO[bytes]  # the whole input
    writer_options: dict[str, Any]


class Batch(NamedTuple):
    table: Any
    ends_row_group: bool
    is_changed: bool = True


def _reason(error: Exception) -> str:
    return "".join(filter(str.isprintable, str(error)))[:120]


def _batch_rows(file: Any, row_group: int) -> int:
    """Choose how many rows of a row group to read at a time.

    The footer has only their encoded size, which may be a thousandth of that in memory, so a few are read.
    """
    sample = next(file.iter_batches(_SAMPLE_ROWS, [row_group], use_threads=False))
    metadata = file.metadata.row_group(row_group)
    category_bytes = sample.slice(0, 0).nbytes  # every batch has all the categories of its columns
    row_bytes = max(
        1, (sample.nbytes - category_bytes) // len(sample), metadata.total_byte_size // metadata.num_rows
    )
    usual = min(_BATCH_ROWS, _BATCH_BYTES // row_bytes)
    return int(max(1, usual, min(category_bytes, MAX_ROW_GROUP // row_bytes)))


def _batches(file: Any) -> Iterator[Batch]:
    """Yield the rows of a file. An empty file has one empty batch."""
    arrow, is_empty = load_arrow(), True
    for row_group in range(file.num_row_groups):
        rows_left, size = file.metadata.row_group(row_group).num_rows, 0
        if not rows_left:
            continue
        for batch in file.iter_batches(_batch_rows(file, row_group), [row_group], use_threads=False):
            rows_left, size, is_empty = rows_left - len(batch), size + batch.nbytes, False
            ends_row_group = not rows_left or size >= MAX_ROW_GROUP
            size = 0 if ends_row_group else size
            yield Batch(arrow.Table.from_batches([batch]), ends_row_group)
    if is_empty:
        yield Batch(file.schema_arrow.empty_table(), True)


def text_columns(schema: Any) -> list[str]:
    """List the dotted paths of an Arrow schema that hold text."""
    return list(arrow_tables.text_paths(schema))


def _opened(name: str, original: IO[bytes], request: Request) -> Any:
    file = parquet_types.open_table(original)
    paths = text_columns(file.schema_arrow)
    if not request.fields or not set(request.fields) <= set(paths):
        raise no_such_column(name, request.fields, [paths])
    for path in request.added:
        arrow_tables.require_room(name, file.schema_arrow, path)
    if timestamps := [column.path for column in file.schema if column.physical_type == "INT96"]:
        return parquet_types.open_table(original, parquet_types.int96_unit(name, original, timestamps))
    return file


class _Rows(NamedTuple):
    """A batch of a file, which any process can parse."""

    name: str
    request: Request
    batch: Batch
    first_row: int

    def _strings(self) -> tuple[list[tuple[Cell, str]], dict[int, str]]:
        """Return the strings with their places, and the fault of each row that cannot be read."""
        strings, rows = arrow_tables.strings_by_cell(self.batch.table, self.request.fields, self.first_row)
        bad_rows = {row: f"{self.name}, row {row}: its text is not valid UTF-8" for row in sorted(rows)}
        if bad_rows and not self.request.skips_bad:
            remedy = "repair it" + ", or give --skip-bad to go on past such rows" * bool(self.request.on_bad)
            raise InputError(f"{bad_rows[min(rows)]}; {remedy}")
        return strings, bad_rows

    def part(self) -> Part:
        """Parse the batch for a repair. Its texts are each string once, and it shows them row by row."""
        strings, bad_rows = self._strings()
        shown, shown_cells = [text for _, text in strings if text], [cell for cell, text in strings if text]
        if self.request.added:
            texts, cells, rebuilt = shown, shown_cells, partial(self._with_repairs_added, strings)
        else:
            stored = arrow_tables.stored_strings(self.batch.table, self.request.fields)
            texts = [text for _, text in stored]
            is_in_row_order = len(self.request.fields) == 1 and texts == shown
            cells = shown_cells if is_in_row_order else self._cells_of(stored, strings)
            rebuilt = partial(self._repaired, texts)
        return Part(
            "".join([text + "\n" for text in texts]),
            texts,
            rebuilt,
            shown,
            cells=cells,
            shown_cells=shown_cells,
            bad_records=list(bad_rows.values()),
        )

    def _cells_of(self, stored: list[tuple[str, str]], strings: list[tuple[Cell, str]]) -> list[Cell]:
        """Find the place of each stored string. A category has that of its first use, or the first row."""
        cells = defaultdict[tuple[str | int, str], list[Cell]](list)
        for cell, text in reversed(strings):
            cells[cell.column, text].append(cell)
        return [cells[key].pop() if cells[key] else Cell(self.first_row, key[0]) for key in stored]

    def _repaired(self, texts: list[str], repaired: list[str]) -> Batch:
        remaining, fields = iter(repaired), self.request.fields
        table = arrow_tables.with_strings_replaced(self.batch.table, fields, lambda *_: next(remaining))
        return self.batch._replace(table=table, is_changed=texts != repaired)

    def _with_repairs_added(self, strings: list[tuple[Cell, str]], repaired: list[str]) -> Batch:
        arrow, table, remaining = load_arrow(), self.batch.table, iter(repaired)
        by_cell: dict[Cell, list[str]] = {}
        for cell, text in strings:
            by_cell.setdefault(cell, []).append(text and next(remaining))
        is_listed, rows = arrow_tables.text_paths(table.schema), self._row_numbers()
        for field, path in zip(self.request.fields, self.request.added):
            lists = [by_cell.get(Cell(row, field), []) for row in rows]
            if is_listed[field]:
                values = arrow.array(lists, arrow.list_(arrow.field("element", arrow.string())))
            else:
                values = arrow.array([texts[0] if texts else None for texts in lists], arrow.string())
            table = arrow_tables.with_column(table, path, values)
        return self.batch._replace(table=table)

    def _row_numbers(self) -> range:
        return range(self.first_row, self.first_row + len(self.batch.table))

    def records_part(self) -> Part:
        """Parse the batch for a filter, with a text for each row."""
        strings, bad_rows = self._strings()
        by_row: dict[int, list[str]] = {row: [] for row in self._row_numbers()}
        for cell, text in strings:
            by_row[cell.row].append(text)
        texts = ["\n".join(filter(None, texts)) for row, texts in by_row.items() if row not in bad_rows]
        return Part("", texts, partial(self._filtered, bad_rows), bad_records=list(bad_rows.values()))

    def _filtered(self, bad_rows: dict[int, str], verdicts: list[Verdict]) -> tuple[Batch, Batch]:
        table, remaining = self.batch.table, iter(verdicts)
        if_bad = Verdict(self.request.on_bad == "copy", [None] * len(self.request.added))
        verdicts = [if_bad if row in bad_rows else next(remaining) for row in self._row_numbers()]
        for index, path in enumerate(self.request.added):
            figures = load_arrow().array([verdict.figures[index] for verdict in verdicts], "float64")
            table = arrow_tables.with_column(table, path, figures)
        kept = arrow_tables.selected_rows(table, [verdict.is_kept for verdict in verdicts])
        rejected = arrow_tables.selected_rows(table, [not verdict.is_kept for verdict in verdicts])
        return self.batch._replace(table=kept), self.batch._replace(table=rejected)


def _pieces(
    source: Source, request: Request, parse: Callable[[_Rows], Part], rebuilt_header: Callable[[Header], Any]
) -> Iterator[Part | Block]:
    arrow, original, first_row = load_arrow(source.name), source.seekable(), 1
    try:
        file = _opened(source.name, original, request)
        for index, batch in enumerate(_batches(file)):
            if not index:
                header = rebuilt_header(Header(original, parquet_types.writer_options(file)))
                if not request.for_corpus:
                    parquet_types.check_types(source.name, file, request.is_in_place)
                yield Part("", [], partial(_constant, header))
            yield Block(partial(parse, _Rows(source.name, request, batch, first_row)))
            first_row += len(batch.table)
    except (arrow.ArrowException, OSError, UnicodeError) as error:
        if is_out_of_memory(error):
            raise
        raise InputError(
            f"{source.name}: cannot be read as Parquet ({_reason(error)}); get a whole copy"
        ) from None


def _constant(value: Any, _texts: list[Any]) -> Any:
    return value


def blocks(source: Source, request: Request) -> Iterator[Part | Block]:
    return _pieces(source, request, _Rows.part, lambda header: header)


def read(source: Source, request: Request) -> Iterator[Part]:
    return map(parsed, blocks(source, request))


def records(source: Source, request: Request) -> Iterator[Part | Block]:
    return _pieces(source, request, _Rows.records_part, lambda header: (header, header))


class _Writer:
    """Gathers batches into row groups, and writes those."""

    def __init__(self, output: IO[bytes], header: Header) -> None:
        self._output, self._options = output, header.writer_options
        self._writer: Any = None
        self._tables: list[Any] = []

    def add(self, batch: Batch) -> None:
        arrow = load_arrow()
        self._tables.append(batch.table)
        if not batch.ends_row_group:
            return
        table, self._tables = arrow.concat_tables(self._tables), []
        try:
            if self._writer is None:
                self._writer = arrow.parquet.ParquetWriter(self._output, table.schema, **self._options)
            if len(table):
                self._writer.write_table(table, row_group_size=len(table))
        except arrow.ArrowException as error:
            if is_out_of_memory(error):
                raise
            raise InputError(
                f"the table cannot be written as it was ({_reason(error)}); save it again with pyarrow"
            ) from None

    def close(self) -> None:
        if self._writer is not None:
            self._writer.close()


def write_each(parts: Iterable[tuple[Any, ...]], outputs: list[IO[bytes]]) -> None:
    """Write several tables at once: the nth item of each part goes to the nth output.

    Each is made in a temporary file, so that a failed run leaves no shorter table that looks whole. If no
    batch was changed, the input is written instead.
    """
    remaining, is_changed = iter(parts), False
    header: Header = next(remaining)[0]
    with ExitStack() as files:
        stages = [files.enter_context(tempfile.TemporaryFile()) for _ in outputs]
        with ExitStack() as stack:
            writers = [stack.enter_context(closing(_Writer(stage, header))) for stage in stages]
            for batches in remaining:
                is_changed |= batches[0].is_changed
                for writer, batch in zip(writers, batches):
                    writer.add(batch)
        for stage, output in zip(stages, outputs):
            (table_file := stage if is_changed else header.original).seek(0)
            shutil.copyfileobj(table_file, output)


def write(parts: Iterable[Header | Batch], output: IO[bytes]) -> None:
    write_each(zip(parts), [output])
