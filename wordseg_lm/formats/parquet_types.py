"""Keep a Parquet file's codecs and column types, which a trip through Arrow could change."""

import inspect
import json
from typing import IO, Any

from wordseg_lm.errors import InputError, warn
from wordseg_lm.formats.arrow_tables import load_arrow

_UTC_TIMES = "write_time_adjusted_to_utc"  # older releases of pyarrow lack this option


def open_table(original: IO[bytes], int96_unit: str | None = None) -> Any:
    """Open a file so that it is read a page at a time, and not a whole column of a row group at once."""
    return load_arrow().parquet.ParquetFile(
        original, buffer_size=1 << 18, pre_buffer=False, coerce_int96_timestamp_unit=int96_unit
    )


def _timestamps(array: Any) -> Any:
    """Return the numbers in a column that holds one field of timestamps, however deep that is."""
    types = load_arrow().types
    while not types.is_timestamp(array.type):
        array = array.field(array.type.num_fields - 1) if types.is_struct(array.type) else array.values
    return array.cast("int64")


def int96_unit(name: str, original: IO[bytes], paths: list[str]) -> str:
    """Choose the unit in which to read the INT96 timestamps at some paths.

    INT96 holds nanoseconds in any year. Arrow holds them only from 1677 to 2262, or else microseconds.
    """
    import pyarrow.compute as compute

    files = [open_table(original, unit) for unit in ("ns", "us")]
    has_far_years = has_nanoseconds = False
    for path in paths:
        for batches in zip(*(file.iter_batches(columns=[path], use_threads=False) for file in files)):
            nanos, micros = (_timestamps(batch.column(0)) for batch in batches)
            is_far = compute.greater(compute.abs(micros), 2**63 // 1000 - 1)
            has_far_years |= bool(compute.any(is_far).as_py())
            is_finer = compute.not_equal(nanos, compute.multiply(micros, 1000))
            has_nanoseconds |= bool(compute.any(is_finer).as_py())
    if has_far_years and has_nanoseconds:
        raise InputError(
            f"{name}: has INT96 timestamps both with nanoseconds and in far years, which cannot all be kept; "
            "write them as microseconds first"
        )
    return "us" if has_far_years else "ns"


def _is_utc_time(column: Any) -> bool:
    """Tell whether a column holds times of day with a zone. Arrow's type for them has none."""
    logical_type = column.logical_type
    return bool(logical_type.type == "TIME" and json.loads(logical_type.to_json())["isAdjustedToUTC"])


def writer_options(file: Any) -> dict[str, Any]:
    """Return the options of `ParquetWriter` that make a new file like this one.

    Read from the file first: Arrow aborts here on a damaged codec, which reading reports as an error.
    """
    columns = list(file.schema)
    chunks = map(file.metadata.row_group(0).column, range(len(columns))) if file.num_row_groups else ()
    codecs = {
        chunk.path_in_schema: chunk.compression.replace("UNCOMPRESSED", "NONE").removesuffix("_RAW")
        for chunk in chunks
    }
    options = {
        "compression": codecs if len(set(codecs.values())) > 1 else next(iter(codecs.values()), "NONE"),
        "use_deprecated_int96_timestamps": any(column.physical_type == "INT96" for column in columns),
        "use_compliant_nested_type": False,  # so that the items of a list keep their name
    }
    if any(
        column.converted_type == "DECIMAL" and column.physical_type.startswith("INT") for column in columns
    ):
        options["store_decimal_as_integer"] = True
    known_options = inspect.signature(load_arrow().parquet.ParquetWriter).parameters
    if any(map(_is_utc_time, columns)) and _UTC_TIMES in known_options:
        options[_UTC_TIMES] = True
    return options


def check_types(name: str, file: Any, is_in_place: bool) -> None:
    """Warn of each column whose type would not be written back, or refuse the file if it is its own output.

    Arrow writes some of Parquet's types as their bare bytes, and gives every time of day the same zone.
    """
    arrow = load_arrow()
    stream = arrow.BufferOutputStream()
    arrow.parquet.ParquetWriter(stream, file.schema_arrow, **writer_options(file)).close()
    for old, new in zip(file.schema, arrow.parquet.ParquetFile(stream.getvalue()).schema):
        is_same_type = old.logical_type.type in ("NONE", "INT", new.logical_type.type)
        if not is_same_type or _is_utc_time(old) != _is_utc_time(new):
            problem = f"{name}: pyarrow cannot write the type of column {old.path!r}, {old.logical_type}"
            if is_in_place:
                raise InputError(f"{problem}; cast it first, or write to another path")
            warn(f"{problem}; a changed file has only its values, so cast it first")
