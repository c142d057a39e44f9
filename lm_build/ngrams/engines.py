"""Runs the SQL of counting. DuckDB is the default engine, and spills to disk past its memory limit."""

import errno
import os
from collections.abc import Iterator, Sequence
from contextlib import closing, contextmanager
from typing import Any, Protocol

import duckdb
from numpy.typing import NDArray

from lm_build.workspace import Workspace, cores
from wordseg_lm.errors import WordsegError

Columns = dict[str, NDArray[Any]]
_BATCH = 245_760  # two of DuckDB's row groups
_MIN_MEMORY = 128 << 20


class Engine(Protocol):
    """What counting needs of a SQL engine."""

    def load(self, name: str, folder: str) -> None:
        """Make a table of the Parquet files in a folder."""

    def define(self, name: str, query: str) -> None:
        """Compute a query and keep it as a table."""

    def drop(self, name: str) -> None: ...

    def rows(self, query: str) -> list[tuple[Any, ...]]:
        """Return the result of a small query."""

    def batches(self, query: str, order: Sequence[str], limit: int) -> Iterator[Columns]:
        """Yield a large query's result in batches, sorted by `order`: columns of integers below `limit`."""


def _sql_string(text: str) -> str:
    return "'" + text.replace("'", "''") + "'"


def _packed_keys(columns: Sequence[str], bits: int) -> tuple[dict[str, str], list[str]]:
    """Return SQL that packs several columns into each 64-bit key, and SQL to unpack them.

    Packed keys sort twice as fast.
    """
    keys, unpacked, each = {}, [], 63 // bits
    for first in range(0, len(columns), each):
        shifts = {name: bits * n for n, name in enumerate(reversed(columns[first : first + each]))}
        keys[f"key{first}"] = " | ".join(f"({name}::BIGINT << {by})" for name, by in shifts.items())
        unpacked += [f"(key{first} >> {by}) & {2**bits - 1} AS {name}" for name, by in shifts.items()]
    return keys, unpacked


class DuckDB:
    def __init__(self, work: Workspace) -> None:
        # The rest is for Python, the vocabulary, and what DuckDB allocates outside its limit.
        limit = max(_MIN_MEMORY, int(work.memory * 0.6))
        settings: dict[str, Any] = {
            "memory_limit": f"{limit}B",
            "preserve_insertion_order": False,  # it slows joins, and only `batches` needs it
            "temp_directory": work.path("spill"),
            "threads": max(1, min(cores(), limit // (2 * _MIN_MEMORY))),
        }
        self._connection = duckdb.connect(config=settings)
        self._connection.execute("SET enable_progress_bar = false")

    def close(self) -> None:
        self._connection.close()

    def save(self, columns: Columns, path: str) -> None:
        """Write arrays as a Parquet file, which every engine reads."""
        plain = "FORMAT parquet, COMPRESSION uncompressed, DICTIONARY_SIZE_LIMIT 0"
        with self._connection.cursor() as cursor:  # another thread may be fetching `batches`
            cursor.register("arrays", columns).execute(f"COPY arrays TO {_sql_string(path)} ({plain})")

    def load(self, name: str, folder: str) -> None:
        files = [os.path.join(folder, file) for file in sorted(os.listdir(folder))]
        listed = ", ".join(_sql_string(file) for file in files if file.endswith(".parquet"))
        # Otherwise a folder named like w1=5 would be taken for the value of a column.
        read = f"read_parquet([{listed}], hive_partitioning = false)"
        self._connection.execute(f"CREATE OR REPLACE VIEW {name} AS FROM {read}")

    def define(self, name: str, query: str) -> None:
        self._connection.execute(f"CREATE OR REPLACE TABLE {name} AS {query}")

    def drop(self, name: str) -> None:
        self._connection.execute(f"DROP TABLE {name}")

    def rows(self, query: str) -> list[tuple[Any, ...]]:
        return self._connection.execute(query).fetchall()

    def batches(self, query: str, order: Sequence[str], limit: int) -> Iterator[Columns]:
        keys, unpacked = _packed_keys(order, limit.bit_length())
        packed, names = ", ".join(f"{value} AS {name}" for name, value in keys.items()), ", ".join(keys)
        self._connection.execute("SET preserve_insertion_order = true")
        self.define(
            "sorted", f"SELECT * EXCLUDE ({', '.join(order)}), {packed} FROM ({query}) ORDER BY {names}"
        )
        for start in range(0, self.rows("SELECT count(*) FROM sorted")[0][0], _BATCH):
            part = f"FROM sorted WHERE rowid >= {start} AND rowid < {start + _BATCH}"
            batch = self._connection.execute(f"SELECT * EXCLUDE ({names}), {', '.join(unpacked)} {part}")
            yield batch.fetchnumpy()  # type: ignore[misc, unused-ignore]
        self.drop("sorted")


def _system_reason(error: Exception) -> str:
    """Find the operating system's words in DuckDB's message, whose own layout differs between versions."""
    reasons = (reason for reason in map(os.strerror, errno.errorcode) if reason in str(error))
    return max(reasons, key=len, default="a temporary file cannot be written or read back")


@contextmanager
def local_engine(work: Workspace) -> Iterator[DuckDB]:
    """Open DuckDB, and turn its errors for memory, disk and Ctrl-C into ours."""
    try:
        with closing(DuckDB(work)) as engine:
            yield engine
    except duckdb.OutOfMemoryException:
        raise WordsegError(
            "counting ran out of memory; raise --memory and any `ulimit -v`, or free space under --temp"
        ) from None
    except (duckdb.Error, RuntimeError) as error:
        # A failure to write may come wrapped in another kind of error, so its words are looked for too.
        if isinstance(error, duckdb.IOException) or "IO Error" in str(error):
            raise WordsegError(
                f"{os.path.dirname(work.folder)}: {_system_reason(error)}; free some space or change --temp"
            ) from None
        if (
            isinstance(error, duckdb.InterruptException | RuntimeError)
            and "interrupted" in str(error).lower()
        ):
            raise KeyboardInterrupt from None  # how DuckDB passes on Ctrl-C
        raise
