"""Runs the SQL of counting on Apache Spark. Tables are Parquet files that every worker can reach."""

import os
import shutil
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from typing import Any

from lm_build.ngrams.engines import Columns, DuckDB
from lm_build.workspace import Workspace
from wordseg_lm.errors import WordsegError


class Spark:
    def __init__(self, session: Any, local: DuckDB, work: Workspace) -> None:
        self._session, self._local, self._work = session, local, work
        self._folders: dict[str, str] = {}

    def load(self, name: str, folder: str) -> None:
        self._session.read.parquet(f"file://{folder}").createOrReplaceTempView(name)
        self._folders[name] = folder

    def define(self, name: str, query: str) -> None:
        folder = self._work.path(name)
        self._session.sql(query).write.parquet(f"file://{folder}")
        self.load(name, folder)

    def drop(self, name: str) -> None:
        self._session.catalog.dropTempView(name)
        shutil.rmtree(self._folders.pop(name), ignore_errors=True)

    def rows(self, query: str) -> list[tuple[Any, ...]]:
        return [tuple(row) for row in self._session.sql(query).collect()]

    def batches(self, query: str, order: Sequence[str], limit: int) -> Iterator[Columns]:
        # Spark cuts the rows into sorted ranges, so the driver holds one file's worth at a time.
        self.define("ranges", f"SELECT * FROM ({query}) AS result ORDER BY {', '.join(order)}")
        folder = self._folders["ranges"]
        for name in sorted(file for file in os.listdir(folder) if file.endswith(".parquet")):
            part = self._work.path("part")
            os.mkdir(part)
            os.rename(os.path.join(folder, name), os.path.join(part, name))
            self._local.load("part", part)
            yield from self._local.batches("FROM part", order, limit)
            shutil.rmtree(part)
        self.drop("ranges")


def _first_line(error: Exception) -> str:
    lines = str(getattr(error, "java_exception", error)).strip().splitlines()
    return lines[0][:300] if lines else type(error).__name__


@contextmanager
def spark_engine(master: str | None, local: DuckDB, work: Workspace) -> Iterator[Spark]:
    """Open a Spark session, and turn its errors into one line."""
    try:
        from py4j.protocol import Py4JError
        from pyspark.errors import PySparkException
        from pyspark.sql import SparkSession
    except ImportError:
        raise WordsegError("--engine spark needs PySpark; run `pip install '.[spark]'`") from None
    builder = SparkSession.builder.appName("lm-build")
    settings = {
        "spark.master": master,
        "spark.log.level": "OFF",
        "spark.ui.showConsoleProgress": "false",
        "spark.sql.warehouse.dir": f"file://{work.path('warehouse')}",
        "spark.local.dir": work.path("shuffle"),
    }
    for key, value in settings.items():
        if value:
            builder = builder.config(key, value)
    session = None
    try:
        session = builder.getOrCreate()
        yield Spark(session, local, work)
    except (Py4JError, PySparkException) as error:
        raise WordsegError(
            f"Spark failed ({_first_line(error)}); check Java, --master, and that the workers see --temp"
        ) from None
    finally:
        if session:
            session.stop()
