"""Parquet: some columns of strings, a row group at a time. A path goes through structs and lists."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import partial
from typing import IO, Any

from wordseg_lm.errors import InputError
from wordseg_lm.files.source import Source
from wordseg_lm.formats.columns import no_such_column
from wordseg_lm.formats.containers import Rebuilt, container_part, staged
from wordseg_lm.formats.part import Part, Request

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
            _mapped(child, f"{path}.{field.name}", fields, change)
            for field, child in zip(kind, array.flatten())
        ]
        return arrow.StructArray.from_arrays(children, fields=list(kind), mask=array.is_null())
    if arrow.types.is_dictionary(kind):
        encoded = _mapped(array.dictionary_decode(), path, fields, change).dictionary_encode()
        return arrow.DictionaryArray.from_arrays(
            encoded.indices.cast(kind.index_type), encoded.dictionary, ordered=kind.ordered
        )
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
    found: list[str] = []

    def note(text: str) -> str:
        found.append(text)
        return text

    _changed(table, fields, note)
    return found


def _build(table: Any, fields: Sequence[str], settings: dict[str, Any], repaired: list[str]) -> Any:
    rest = iter(repaired)
    return _changed(table, fields, lambda _: next(rest)), settings


def _settings(file: Any) -> dict[str, Any]:
    """What makes the new file like the old one."""
    group = file.metadata.row_group(0) if file.num_row_groups else None
    columns = [group.column(index) for index in range(group.num_columns)] if group else []
    codec = columns[0].compression.replace("UNCOMPRESSED", "NONE").removesuffix("_RAW") if columns else "NONE"
    has_int96 = any(column.physical_type == "INT96" for column in columns)
    return {
        "compression": codec,
        "use_deprecated_int96_timestamps": has_int96,
        "use_compliant_nested_type": False,
    }


def read(source: Source, request: Request) -> Iterator[Part]:
    arrow, original = _arrow(source.name), source.seekable()
    try:
        file = arrow.parquet.ParquetFile(original)
        paths = [path for field in file.schema_arrow for path in _text_paths(field.type, field.name)]
        if not request.fields or not set(request.fields) <= set(paths):
            raise no_such_column(source.name, request.fields, [paths])
        settings = _settings(file)
        for index in range(max(1, file.num_row_groups)):
            if file.num_row_groups and file.metadata.row_group(index).total_byte_size > MAX_ROW_GROUP:
                raise InputError(
                    f"{source.name}: a row group has over {MAX_ROW_GROUP:,} bytes; write smaller ones"
                )
            table = file.read_row_group(index) if file.num_row_groups else file.schema_arrow.empty_table()
            build = partial(_build, table, request.fields, settings)
            yield container_part(original, _texts(table, request.fields), build)
    except (arrow.ArrowException, OSError, UnicodeError) as error:
        reason = "".join(filter(str.isprintable, str(error)))[:120]
        raise InputError(f"{source.name}: cannot be read as Parquet ({reason}); get a whole copy") from None


def write(parts: Iterable[Rebuilt], output: IO[bytes]) -> None:
    with staged(parts, output) as (contents, stage):
        table, settings = next(contents)
        with _arrow().parquet.ParquetWriter(stage, table.schema, **settings) as writer:
            while table is not None:
                writer.write_table(table, row_group_size=max(1, len(table)))
                table, _ = next(contents, (None, None))
