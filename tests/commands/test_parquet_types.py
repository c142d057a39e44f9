"""A Parquet file keeps what other programs read it by."""

import json

import duckdb
import pyarrow as pa
import pyarrow.parquet as pq

from tests.conftest import wordseg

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
