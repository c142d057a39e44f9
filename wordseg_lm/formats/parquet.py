"""Parquet: some columns of strings, a row group at a time. A path goes through structs and lists."""

import json
from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import partial
from itertools import groupby
from typing import IO, Any

from wordseg_lm.errors import InputError, warn
from wordseg_lm.files.source import Source
from wordseg_lm.formats.columns import no_such_column
from wordseg_lm.formats.containers import Rebuilt, container_part, staged
from wordseg_lm.formats.part import DROPPED, Cell, Part, Request

_SPARK = b"org.apache.spark.sql.parquet.row.metadata"  # Spark reads a file by this schema, if it has one
MAX_ROW_GROUP = 2_000_000_000  # bytes, uncompressed; writers aim at a tenth of that


def _arrow(name: str = "output") -> Any:
    try:
        import pyarrow.parquet
    except ImportError:
        raise InputError(
            f"{name}: Parquet needs pyarrow; install wordseg-lm with its `tables` extra"
        ) from None
    return pyarrow


def _text_paths(kind: Any, path: str) -> Iterator[str]:
    types = _arrow().types
    if types.is_struct(kind):
        yield from (found for field in kind for found in _text_paths(field.type, f"{path}.{field.name}"))
    elif hasattr(kind, "value_type") and not types.is_map(kind):  # a list, or a dictionary's values
        yield from _text_paths(kind.value_type, path)
    elif "string" in str(kind) and not types.is_nested(kind):
        yield path


def _mapped(array: Any, path: str, fields: Sequence[str], change: Callable[[str], str]) -> Any:
    """The array with `change` made to each string of the fields. No other value passes through Python."""
    arrow, kind = _arrow(), array.type
    if set(_text_paths(kind, path)).isdisjoint(fields):
        return array
    if arrow.types.is_struct(kind):
        children = [
            _mapped(array.field(at), f"{path}.{field.name}", fields, change) for at, field in enumerate(kind)
        ]
        return arrow.StructArray.from_arrays(children, fields=list(kind), mask=array.is_null())
    if arrow.types.is_dictionary(kind):
        # The categories keep their order, and two that become equal are merged.
        categories = _mapped(array.dictionary, path, fields, change).dictionary_encode()
        indices = categories.indices.take(array.indices).cast(kind.index_type)
        return arrow.DictionaryArray.from_arrays(indices, categories.dictionary, ordered=kind.ordered)
    if hasattr(kind, "value_type"):
        values = _mapped(array.values, path, fields, change)
        own = array.buffers()[: kind.num_buffers]
        return arrow.Array.from_buffers(kind, len(array), own, array.null_count, array.offset, [values])
    return arrow.array([text and change(text) for text in array.to_pylist()], kind)


def _changed(table: Any, fields: Sequence[str], change: Callable[[str], str]) -> Any:
    for index, field in enumerate(table.schema):
        chunks = [_mapped(chunk, field.name, fields, change) for chunk in table.column(index).chunks]
        table = table.set_column(index, field, _arrow().chunked_array(chunks, field.type))
    return table


def _texts(table: Any, fields: Sequence[str]) -> list[str]:
    """In the order in which `_changed` meets them."""
    found: list[str] = []

    def note(text: str) -> str:
        found.append(text)
        return text

    _changed(table, fields, note)
    return found


def _strings(value: Any, path: str, fields: Sequence[str]) -> Iterator[str]:
    if isinstance(value, str) and value and path in fields:
        yield value
    elif isinstance(value, list):
        yield from (text for item in value for text in _strings(item, path, fields))
    elif isinstance(value, dict):
        yield from (text for name, item in value.items() for text in _strings(item, f"{path}.{name}", fields))


def _by_row(table: Any, fields: Sequence[str]) -> list[list[str]]:
    """The strings of the fields in each row."""
    rows: list[list[str]] = [[] for _ in range(len(table))]
    for cell, text in _by_cell(table, fields, 0):
        rows[cell.row - 1].append(text)
    return rows


def _by_cell(table: Any, fields: Sequence[str], above: int) -> Iterator[tuple[Cell, str]]:
    """Each string of the fields, column by column, where `_texts` has a category only once."""
    for field, column in zip(table.schema, table.columns):
        for path in filter(fields.__contains__, _text_paths(field.type, field.name)):
            for row, value in enumerate(column.to_pylist(), above + 1):
                yield from ((Cell(row, path), text) for text in _strings(value, field.name, [path]))


def _times(column: Any) -> Any:
    """The numbers in a column that holds one field of timestamps, however deep that is."""
    array, types = column.combine_chunks(), _arrow().types
    while not types.is_timestamp(array.type):
        array = array.field(array.type.num_fields - 1) if types.is_struct(array.type) else array.values
    return array.cast("int64")


def _int96_unit(name: str, original: IO[bytes], paths: list[str]) -> str:
    """INT96 holds nanoseconds in any year. Arrow holds them only from 1677 to 2262, or else microseconds."""
    import pyarrow.compute as compute

    files = [
        _arrow().parquet.ParquetFile(original, coerce_int96_timestamp_unit=unit) for unit in ("ns", "us")
    ]
    is_far = is_fine = False
    for index in range(files[0].num_row_groups):
        for path in paths:
            nanos, micros = (_times(file.read_row_group(index, [path]).column(0)) for file in files)
            is_far |= bool(compute.any(compute.greater(compute.abs(micros), 2**63 // 1000 - 1)).as_py())
            is_fine |= bool(compute.any(compute.not_equal(nanos, compute.multiply(micros, 1000))).as_py())
    if is_far and is_fine:
        raise InputError(
            f"{name}: has INT96 timestamps both with nanoseconds and in far years, which cannot all be kept; "
            "write them as microseconds first"
        )
    return "us" if is_far else "ns"


def _settings(file: Any) -> dict[str, Any]:
    """What makes the new file like the old one.

    Arrow aborts on a codec that it has not read a row group with.
    """
    columns = list(file.schema)
    chunks = map(file.metadata.row_group(0).column, range(len(columns))) if file.num_row_groups else ()
    codecs = {chunk.path_in_schema: chunk.compression for chunk in chunks}
    codecs = {
        path: codec.replace("UNCOMPRESSED", "NONE").removesuffix("_RAW") for path, codec in codecs.items()
    }
    settings = {
        "compression": codecs if len(set(codecs.values())) > 1 else next(iter(codecs.values()), "NONE"),
        "use_deprecated_int96_timestamps": any(column.physical_type == "INT96" for column in columns),
        "use_compliant_nested_type": False,  # so that the items of a list keep their name
    }
    if any(
        column.converted_type == "DECIMAL" and column.physical_type.startswith("INT") for column in columns
    ):
        settings["store_decimal_as_integer"] = True
    return settings


def _row_groups(
    source: Source, original: IO[bytes], request: Request
) -> Iterator[tuple[Any, dict[str, Any]]]:
    """Each as a table, with the settings to write it. An empty file has one."""
    fields = request.fields
    arrow = _arrow(source.name)
    try:
        file = arrow.parquet.ParquetFile(original)
        paths = [path for field in file.schema_arrow for path in _text_paths(field.type, field.name)]
        if not fields or not set(fields) <= set(paths):
            raise no_such_column(source.name, fields, [paths])
        if times := [column.path for column in file.schema if column.physical_type == "INT96"]:
            file = arrow.parquet.ParquetFile(
                original, coerce_int96_timestamp_unit=_int96_unit(source.name, original, times)
            )
        for index in range(max(1, file.num_row_groups)):
            if file.num_row_groups and file.metadata.row_group(index).total_byte_size > MAX_ROW_GROUP:
                raise InputError(
                    f"{source.name}: a row group has over {MAX_ROW_GROUP:,} bytes; write smaller ones"
                )
            table = file.read_row_group(index) if file.num_row_groups else file.schema_arrow.empty_table()
            yield table, _settings(file)
        if not request.for_corpus:
            _check_types(source.name, file, request.is_in_place)
    except (arrow.ArrowException, OSError, UnicodeError) as error:
        raise InputError(
            f"{source.name}: cannot be read as Parquet ({_reason(error)}); get a whole copy"
        ) from None


def _reason(error: Exception) -> str:
    return "".join(filter(str.isprintable, str(error)))[:120]


def _repaired(table: Any, fields: Sequence[str], settings: dict[str, Any], texts: list[str]) -> Any:
    rest = iter(texts)
    return _changed(table, fields, lambda _: next(rest)), settings


def read(source: Source, request: Request) -> Iterator[Part]:
    original, above = source.seekable(), 0
    for table, settings in _row_groups(source, original, request):
        texts, found = _texts(table, request.fields), list(_by_cell(table, request.fields, above))
        shown, cells = [text for _, text in found], [cell for cell, _ in found]
        first = {} if shown == texts else {text: cell for cell, text in reversed(found)}
        yield container_part(
            original,
            texts,
            partial(_repaired, table, request.fields, settings),
            shown=None if shown == texts else shown,
            shown_cells=cells,
            cells=cells
            if shown == texts
            else [first.get(text, Cell(above + 1, request.fields[0])) for text in texts],
        )
        above += len(table)


def _with_column(table: Any, name: str, values: list[float | None]) -> Any:
    table, metadata = (
        table.append_column(name, _arrow().array(values, "float64")),
        table.schema.metadata or {},
    )
    if _SPARK in metadata:
        schema = json.loads(metadata[_SPARK])
        schema["fields"].append({"name": name, "type": "double", "nullable": True, "metadata": {}})
        metadata |= {_SPARK: json.dumps(schema)}
    metadata.pop(b"parquet.avro.schema", None)
    return table.replace_schema_metadata(metadata or None)


def _kept(
    original: IO[bytes], table: Any, settings: dict[str, Any], name: str | None, scores: list[str]
) -> Rebuilt:
    arrow, is_kept = _arrow(), [score != DROPPED for score in scores]
    if name:
        table = _with_column(
            table, name, [float(score) if score and score != DROPPED else None for score in scores]
        )
    try:
        table = table.filter(arrow.array(is_kept, arrow.bool_()))
    except arrow.ArrowNotImplementedError:  # for some types, such as string_view
        runs = (list(rows) for kept, rows in groupby(range(len(table)), is_kept.__getitem__) if kept)
        table = arrow.concat_tables([table[:0], *(table.slice(rows[0], len(rows)) for rows in runs)])
    return Rebuilt(original, True, (table, settings))


def _check_types(name: str, file: Any, is_in_place: bool) -> None:
    """Arrow writes some of Parquet's types as their bare bytes."""
    stream = _arrow().BufferOutputStream()
    _arrow().parquet.write_table(file.schema_arrow.empty_table(), stream, **_settings(file))
    for old, new in zip(file.schema, _arrow().parquet.ParquetFile(stream.getvalue()).schema):
        if old.logical_type.type not in ("NONE", "INT", new.logical_type.type):
            problem = f"{name}: pyarrow cannot write the type of column {old.path!r}, {old.logical_type}"
            if is_in_place:
                raise InputError(f"{problem}; cast it first, or write to another path")
            warn(f"{problem}; a changed file has only its values, so cast it first")


def records(source: Source, request: Request, name: str | None) -> Iterator[Part]:
    original = source.seekable()
    for table, settings in _row_groups(source, original, request):
        if name in table.column_names:
            raise InputError(f"{source.name}: has a column {name!r} already; give --add another name")
        texts = list(map("\n".join, _by_row(table, request.fields)))
        yield Part("", texts, partial(_kept, original, table, settings, name))


def write(parts: Iterable[Rebuilt], output: IO[bytes]) -> None:
    arrow = _arrow()
    with staged(parts, output) as (contents, stage):
        table, settings = next(contents)
        try:
            with arrow.parquet.ParquetWriter(stage, table.schema, **settings) as writer:
                while table is not None:
                    writer.write_table(table, row_group_size=max(1, len(table)))
                    table, _ = next(contents, (None, None))
        except arrow.ArrowException as error:
            raise InputError(
                f"the table cannot be written as it was ({_reason(error)}); save it again with pyarrow"
            ) from None
