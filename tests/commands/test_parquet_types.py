"""A Parquet file keeps what other programs read it by."""

import io
import json

import duckdb
import pyarrow as pa
import pyarrow.parquet as pq
import pytest

from tests.conftest import wordseg
from wordseg_lm.files.source import Source
from wordseg_lm.formats import parquet
from wordseg_lm.formats.part import Request

SLIP, REPAIRED = "وہ گھرسے آیا", "وہ گھر سے آیا"
SPARK = b"org.apache.spark.sql.parquet.row.metadata"


def test_each_column_keeps_its_codec(tmp_path):
    codecs = {"id": "gzip", "text": "zstd"}
    pq.write_table(pa.table({"id": [1], "text": [SLIP]}), path := tmp_path / "a.parquet", compression=codecs)
    wordseg("segment", path, "--field", "text", "-o", path)
    group = pq.read_metadata(path).row_group(0)
    assert [group.column(at).compression.lower() for at in (0, 1)] == list(codecs.values())
    assert pq.read_table(path)["text"].to_pylist() == [REPAIRED]


def test_spark_s_own_schema_does_not_hide_an_added_column(tmp_path):
    fields = [{"name": "text", "type": "string", "nullable": True, "metadata": {}}]
    table = pa.table({"text": [SLIP]}, metadata={SPARK: json.dumps({"type": "struct", "fields": fields})})
    pq.write_table(table, path := tmp_path / "a.parquet")
    wordseg("score", path, "--field", "text", "--add", "ppl", "-o", output := tmp_path / "b.parquet")
    assert b'"ppl"' in pq.read_metadata(output).metadata.get(SPARK, b'"ppl"')
    assert pq.read_schema(output).names == ["text", "ppl"]


def test_a_type_that_cannot_be_kept_is_not_lost_in_silence(tmp_path):
    path = tmp_path / "a.parquet"
    duckdb.sql(f"SELECT INTERVAL 3 DAY AS span, '{SLIP}' AS text").write_parquet(str(path))
    before = path.read_bytes()
    assert "span" in wordseg("segment", path, "--field", "text", "-o", path, fails=True).err
    assert path.read_bytes() == before


@pytest.mark.parametrize("time", ["TIMETZ '10:00:00+05'", "TIME '10:00:00'"])
def test_a_time_of_day_keeps_its_zone_or_its_lack_of_one(tmp_path, time):
    path = tmp_path / "a.parquet"
    duckdb.sql(f"SELECT {time} AS opens, '{SLIP}' AS text").write_parquet(str(path))
    before = duckdb.read_parquet(str(path)).select("opens::VARCHAR").fetchall()
    assert wordseg("segment", path, "--field", "text", "-o", path).err == ""
    assert duckdb.read_parquet(str(path)).select("opens::VARCHAR, text").fetchall() == [
        (*before[0], REPAIRED)
    ]


def test_times_with_and_without_a_zone_cannot_both_be_kept(tmp_path):
    path = tmp_path / "a.parquet"
    columns = f"TIMETZ '10:00:00+05' AS opens, TIME '17:00:00' AS closes, '{SLIP}' AS text"
    duckdb.sql(f"SELECT {columns}").write_parquet(str(path))
    assert "closes" in wordseg("segment", path, "--field", "text", "-o", path, fails=True).err


def test_a_huge_row_group_is_read_in_batches_and_split(monkeypatch):
    monkeypatch.setattr(parquet, "MAX_ROW_GROUP", 1_000_000)
    rows = 3000
    table = pa.table(
        {
            "text": [[f"a{row}"] for row in range(rows)],
            "topic": pa.array(["ab", "aa"] * (rows // 2)).dictionary_encode(),
            "licence": ["long " * 200] * rows,  # the file stores it once
        }
    )
    pq.write_table(table, stored := io.BytesIO())
    source = Source("a.parquet", iter([stored.getvalue()]))
    parts = list(parquet.read(source, Request(["text", "topic"])))
    assert max(len(part.texts) for part in parts) < 300 and parts[-1].shown_cells[-1].row == rows
    parquet.write((part.rebuilt(list(map(str.upper, part.texts))) for part in parts), output := io.BytesIO())
    source.close()
    assert pq.ParquetFile(output).num_row_groups > 2
    assert pq.read_table(output).to_pylist() == [
        row | {"text": [row["text"][0].upper()], "topic": row["topic"].upper()} for row in table.to_pylist()
    ]


def test_a_row_that_is_not_utf8_is_named_and_copied_or_rejected(tmp_path):
    texts = pa.array([SLIP.encode(), b"\xff", REPAIRED.encode()]).view(pa.string())
    pq.write_table(pa.table({"text": texts}), path := tmp_path / "a.parquet")

    def stored(name):
        return pq.read_table(tmp_path / name)["text"].cast("binary").to_pylist()

    arguments = [path, "--field", "text", "-o", tmp_path / "out", "--jobs", 2]
    assert "row 2" in wordseg("segment", *arguments, fails=True).err
    assert "row 2" in wordseg("segment", *arguments, "--skip-bad").err
    assert stored("out") == [REPAIRED.encode(), b"\xff", REPAIRED.encode()]
    wordseg("score", *arguments, "--skip-bad", "--min-fluency", -9, "--rejects", tmp_path / "rejects")
    assert (stored("out"), stored("rejects")) == ([SLIP.encode(), REPAIRED.encode()], [b"\xff"])


def test_each_copy_of_a_text_has_its_own_place(tmp_path):
    pq.write_table(pa.table({"title": [SLIP] * 2, "body": [SLIP] * 2}), path := tmp_path / "a.parquet")
    said = wordseg("segment", path, "--field", "title", "--field", "body", "--check", status=1).err
    assert all(f"row {row}, column {name}" in said for row in (1, 2) for name in ("title", "body"))
