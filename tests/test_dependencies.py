"""One real use of each dependency. `make test-versions` runs these on its lowest and its latest version."""

import os

import openpyxl
import pyarrow.parquet
import pytest

from tests.conftest import CORPUS, build, wordseg
from tests.server.running import serving
from wordseg_lm.files.progress import _new_bar

SLIP, REPAIRED = "وہ گھرسے آیا", "وہ گھر سے آیا"


def test_duckdb_numpy_and_sentencepiece_build_a_model_that_kenlm_loads(small_model):
    done = wordseg("segment", "--model", small_model, "--input", "unspaced", stdin="کسانکھیتمیں")
    assert done.out == "کسان کھیت میں"


def test_numpy_mixes_and_prunes_models(small_model, tmp_path):
    build(
        "arpa", CORPUS, "--smoothing", "kneser-ney", "--discount-fallback", "-o", arpa := tmp_path / "a.arpa"
    )
    build("mix", arpa, small_model, "--tune", CORPUS, "-o", mixed := tmp_path / "mixed.arpa")
    assert 0 < len(build("prune", mixed, "--threshold", "1e-3").stdout) < mixed.stat().st_size


@pytest.mark.parametrize("encoding", ["utf-16", "cp1256"])
def test_chardet_recognises_an_encoding(tmp_path, encoding):
    text = CORPUS.read_text("utf-8").replace("ی", "ي").replace("۔", ".")  # as Windows-1256 has them
    (path := tmp_path / "a.txt").write_bytes(text.encode(encoding))
    assert wordseg("ligatures", path).out == wordseg("ligatures", stdin=text).out


def test_pyromark_finds_the_code_in_markdown():
    assert (
        wordseg("segment", "--as", "markdown", stdin=f"    {SLIP}\n\n{SLIP}\n").out
        == f"    {SLIP}\n\n{REPAIRED}\n"
    )


def test_zstandard_is_written_and_read(tmp_path):
    wordseg("segment", "-o", path := tmp_path / "a.txt.zst", stdin=SLIP)
    assert path.read_bytes().startswith(b"\x28\xb5\x2f\xfd")
    assert wordseg("segment", path).out == REPAIRED


def test_rapidfuzz_aligns_a_reading_with_its_truth():
    assert "د\tو\t" in build("channel", "-", "--alone", stdin="اس نے وروازہ کھولا\tاس نے دروازہ کھولا\n").out


def test_shtab_writes_completions():
    assert "--min-confidence" in wordseg("completion", "bash").out


def test_openpyxl_writes_a_table_of_changes(tmp_path):
    wordseg("segment", "--format", "changes", "-o", path := tmp_path / "changes.xlsx", stdin=SLIP)
    assert ("گھرسے", "گھر سے") in [row[:2] for row in openpyxl.load_workbook(path).active.values]


def test_pyarrow_reads_and_writes_parquet(tmp_path):
    pyarrow.parquet.write_table(pyarrow.table({"text": [SLIP, None]}), path := tmp_path / "a.parquet")
    wordseg("segment", path, "--field", "text", "-o", output := tmp_path / "b.parquet")
    assert pyarrow.parquet.read_table(output)["text"].to_pylist() == [REPAIRED, None]


def test_tqdm_draws_a_bar(capfd, monkeypatch):
    monkeypatch.setattr(os, "get_terminal_size", lambda *_: os.terminal_size((80, 24)))
    with _new_bar("Reading", 200, 100) as bar:
        bar.refresh()
    assert "50%" in capfd.readouterr().err


def test_fastapi_pydantic_and_uvicorn_serve_a_request():
    with serving() as server:
        assert server.post("/v1/segment", texts=[SLIP])["results"][0]["text"] == REPAIRED
        assert "/v1/segment" in server.client.get("/openapi.json").json()["paths"]
        assert server.client.post(
            "/v1/segment", json={"texts": [SLIP], "options": {"levle": "word"}}
        ).is_client_error
        assert server.stop() == (0, "")
