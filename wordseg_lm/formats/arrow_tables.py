"""Read, replace and add the strings of an Arrow table. A dotted path goes through structs and lists."""

import json
from collections.abc import Callable, Iterator, Sequence
from functools import partial
from itertools import groupby
from typing import Any

from wordseg_lm.errors import InputError
from wordseg_lm.formats.part import Cell

_SPARK = b"org.apache.spark.sql.parquet.row.metadata"  # Spark reads a file by this schema, if it has one
_BYTES_OF = {"string": "binary", "large_string": "large_binary", "string_view": "binary_view"}
_Replace = Callable[[str, str], str]  # takes a path and a string


def load_arrow(name: str = "output") -> Any:
    """Import pyarrow, which is optional, for the file of this name."""
    try:
        import pyarrow.parquet
    except ImportError:
        raise InputError(
            f"{name}: Parquet needs pyarrow; install wordseg-lm with its `tables` extra"
        ) from None
    return pyarrow


def _text_paths(data_type: Any, path: str, is_listed: bool = False) -> Iterator[tuple[str, bool]]:
    types = load_arrow().types
    if types.is_struct(data_type):
        for field in data_type:
            yield from _text_paths(field.type, f"{path}.{field.name}", is_listed)
    elif hasattr(data_type, "value_type") and not types.is_map(data_type):  # a list, or categories
        yield from _text_paths(data_type.value_type, path, is_listed or not types.is_dictionary(data_type))
    elif "string" in str(data_type) and not types.is_nested(data_type):
        yield path, is_listed


def text_paths(schema: Any) -> dict[str, bool]:
    """Return each path that leads to strings, with whether it goes through a list."""
    return dict(pair for field in schema for pair in _text_paths(field.type, field.name))


def _replaced_strings(array: Any, replace: Callable[[str], str]) -> Any:
    """Replace each string of a flat array. One that is empty, or is not UTF-8, stays."""
    arrow = load_arrow()
    try:
        old = array.to_pylist()
    except UnicodeDecodeError:
        raw, values = array.view(_BYTES_OF[str(array.type)]), []
        for value in raw.to_pylist():
            try:
                values.append(value and replace(value.decode()).encode())
            except UnicodeDecodeError:
                values.append(value)
        return arrow.array(values, raw.type).view(array.type)
    new = [text and replace(text) for text in old]
    return array if new == old else arrow.array(new, array.type)


def _replaced(array: Any, path: str, fields: Sequence[str], replace: _Replace) -> Any:
    """Replace each string of the fields in an array. No other value passes through Python."""
    arrow, data_type = load_arrow(), array.type
    if not any(text_path in fields for text_path, _ in _text_paths(data_type, path)):
        return array
    if arrow.types.is_struct(data_type):
        children = [
            _replaced(array.field(index), f"{path}.{field.name}", fields, replace)
            for index, field in enumerate(data_type)
        ]
        return arrow.StructArray.from_arrays(children, fields=list(data_type), mask=array.is_null())
    if arrow.types.is_dictionary(data_type):
        # The categories keep their order, and two that become equal are merged.
        categories = _replaced(array.dictionary, path, fields, replace).dictionary_encode()
        indices = categories.indices.take(array.indices).cast(data_type.index_type)
        return arrow.DictionaryArray.from_arrays(indices, categories.dictionary, ordered=data_type.ordered)
    if hasattr(data_type, "value_type"):
        values = _replaced(array.values, path, fields, replace)
        buffers = array.buffers()[: data_type.num_buffers]
        return arrow.Array.from_buffers(
            data_type, len(array), buffers, array.null_count, array.offset, [values]
        )
    return _replaced_strings(array, partial(replace, path))


def with_strings_replaced(table: Any, fields: Sequence[str], replace: _Replace) -> Any:
    """Return the table with `replace` applied to each string of the fields."""
    for index, field in enumerate(table.schema):
        chunks = [_replaced(chunk, field.name, fields, replace) for chunk in table.column(index).chunks]
        table = table.set_column(index, field, load_arrow().chunked_array(chunks, field.type))
    return table


def stored_strings(table: Any, fields: Sequence[str]) -> list[tuple[str, str]]:
    """List each path and string in the order that `with_strings_replaced` has. A category comes once."""
    strings: list[tuple[str, str]] = []

    def collect(path: str, text: str) -> str:
        strings.append((path, text))
        return text

    with_strings_replaced(table, fields, collect)
    return strings


def _strings_at(value: Any, path: str, wanted: str) -> Iterator[str]:
    if isinstance(value, str) and path == wanted:
        yield value
    elif isinstance(value, list):
        for item in value:
            yield from _strings_at(item, path, wanted)
    elif isinstance(value, dict):
        for name, item in value.items():
            yield from _strings_at(item, f"{path}.{name}", wanted)


def _values(column: Any, first_row: int, bad_rows: set[int]) -> list[Any]:
    """Return a column as Python values. A row that is not UTF-8 has None, and is added to `bad_rows`."""
    try:
        return list(column.to_pylist())
    except UnicodeDecodeError:
        values = []
        for row, scalar in enumerate(column, first_row):
            try:
                values.append(scalar.as_py())
            except UnicodeDecodeError:
                values.append(None)
                bad_rows.add(row)
        return values


def strings_by_cell(
    table: Any, fields: Sequence[str], first_row: int
) -> tuple[list[tuple[Cell, str]], set[int]]:
    """Return each string of the fields with its place, row by row, and the rows that are not UTF-8."""
    strings, bad_rows = list[tuple[Cell, str]](), set[int]()
    for field, column in zip(table.schema, table.columns):
        paths = [path for path, _ in _text_paths(field.type, field.name) if path in fields]
        values = _values(column, first_row, bad_rows) if paths else []
        for path in paths:
            for row, value in enumerate(values, first_row):
                strings += [(Cell(row, path), text) for text in _strings_at(value, field.name, path)]
    return sorted(strings, key=lambda string: string[0].row), bad_rows


def _with_member(struct: Any, keys: Sequence[str], values: Any) -> Any:
    """Add `values` below a struct array, or below a new one if that is None. No row of it stays null."""
    arrow = load_arrow()
    fields, children = ([], []) if struct is None else (list(struct.type), struct.flatten())
    index = next((index for index, field in enumerate(fields) if field.name == keys[0]), len(fields))
    if len(keys) > 1:
        values = _with_member(children[index] if index < len(fields) else None, keys[1:], values)
    # A member of a struct that was null is null now, which its field must allow.
    fields = [field.with_nullable(True) for field in fields]
    fields[index : index + 1], children[index : index + 1] = [arrow.field(keys[0], values.type)], [values]
    return arrow.StructArray.from_arrays(children, fields=fields)


def _add_to_spark_schema(struct: dict[str, Any], keys: Sequence[str], spark_type: object) -> None:
    field = next((field for field in struct["fields"] if field["name"] == keys[0]), None)
    if field is None:
        new_type = {"type": "struct", "fields": []} if len(keys) > 1 else spark_type
        struct["fields"].append(
            field := {"name": keys[0], "type": new_type, "nullable": True, "metadata": {}}
        )
    if len(keys) > 1:
        _add_to_spark_schema(field["type"], keys[1:], spark_type)


def _spark_type(data_type: Any) -> object:
    if load_arrow().types.is_list(data_type):
        return {"type": "array", "elementType": "string", "containsNull": True}
    return str(data_type)  # "double" or "string"


def with_column(table: Any, path: str, values: Any) -> Any:
    """Return the table with one more column, or with one more member in a column of structs."""
    keys, metadata = path.split("."), table.schema.metadata or {}
    if _SPARK in metadata:
        _add_to_spark_schema(schema := json.loads(metadata[_SPARK]), keys, _spark_type(values.type))
        metadata |= {_SPARK: json.dumps(schema)}
    metadata.pop(b"parquet.avro.schema", None)
    if (index := table.schema.get_field_index(keys[0])) >= 0:
        struct = _with_member(table.column(index).combine_chunks(), keys[1:], values)
        table = table.set_column(index, table.field(index).with_type(struct.type), struct)
    else:
        table = table.append_column(keys[0], _with_member(None, keys[1:], values) if keys[1:] else values)
    return table.replace_schema_metadata(metadata or None)


def require_room(name: str, schema: Any, path: str) -> None:
    """Refuse a path that `with_column` cannot add."""
    fields, keys = list(schema), path.split(".")
    for depth, key in enumerate(keys, 1):
        field = next((field for field in fields if field.name == key), None)
        if field is None:
            return
        if depth == len(keys):
            raise InputError(f"{name}: has a column {path!r} already; give --add another name")
        if not load_arrow().types.is_struct(field.type):
            parent = ".".join(keys[:depth])
            raise InputError(f"{name}: its column {parent!r} is no struct to add to; give --add another path")
        fields = list(field.type)


def selected_rows(table: Any, is_selected: list[bool]) -> Any:
    """Return the rows that are paired with True."""
    arrow = load_arrow()
    try:
        return table.filter(arrow.array(is_selected, arrow.bool_()))
    except arrow.ArrowNotImplementedError:  # for some types, such as string_view
        runs = (list(rows) for wanted, rows in groupby(range(len(table)), is_selected.__getitem__) if wanted)
        return arrow.concat_tables([table[:0], *(table.slice(rows[0], len(rows)) for rows in runs)])
