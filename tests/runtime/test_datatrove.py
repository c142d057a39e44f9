"""The datatrove step, on the real library."""

import gzip
import json
import subprocess
import sys

import pytest
from datatrove.data import Document

from tests.conftest import python_recipe
from wordseg_lm import OptionError, Segmenter
from wordseg_lm.datatrove import SpacingFormatter

SLIP, REPAIRED, AFFIX = "وہ گھرسے آیا\nپھر چلا گیا", "وہ گھر سے آیا\nپھر چلا گیا", "یہ غیر قانونی کام ہے"


def test_the_manuals_pipeline_repairs_shards_in_two_processes(tmp_path):
    (tmp_path / "repair.py").write_text(python_recipe("pipelines.md", "datatrove"), "utf-8")
    (tmp_path / "corpus").mkdir()
    for name, text in {"a": SLIP, "b": AFFIX}.items():
        record = {"id": name, "text": text, "year": 2020}
        (tmp_path / f"corpus/{name}.jsonl").write_text(json.dumps(record) + "\n")
    done = subprocess.run([sys.executable, "repair.py"], cwd=tmp_path, capture_output=True, encoding="utf-8")
    assert done.returncode == 0, done.stderr
    records = [json.loads(gzip.decompress(path.read_bytes())) for path in sorted(tmp_path.glob("repaired/*"))]
    assert [(r["id"], r["text"], r["metadata"]["year"]) for r in records] == [
        ("a", REPAIRED, 2020),
        ("b", AFFIX, 2020),
    ]
    _, statistics, _ = json.loads((tmp_path / "logs/stats.json").read_text("utf-8"))
    assert (statistics["stats"]["total"], statistics["stats"]["changed"]) == (2, 1)
    _, settings, _ = json.loads((tmp_path / "logs/executor.json").read_text("utf-8"))["pipeline"]
    assert settings["segmenter"] == "Segmenter(level='written', normalize=True)"


def test_the_default_keeps_the_writers_choices_and_can_keep_the_original():
    step = SpacingFormatter(keep_original="raw")
    documents = list(step([Document(text, "id") for text in (SLIP, AFFIX, "")]))
    assert [document.text for document in documents] == [REPAIRED, AFFIX, ""]
    assert [document.metadata for document in documents] == [{"raw": SLIP}, {"raw": AFFIX}, {"raw": ""}]


def test_a_segmenter_of_ones_own_is_used(small_model):
    step = SpacingFormatter(Segmenter(small_model, input="unspaced"))
    [document] = step([Document("کسانکھیتمیں", "id")])
    assert (document.text, document.metadata) == ("کسان کھیت میں", {})


@pytest.mark.parametrize("arguments", [{"segmenter": "my-model"}, {"keep_original": True}])
def test_an_argument_of_the_wrong_type_is_refused_before_the_run(arguments):
    with pytest.raises(OptionError, match="; give"):
        SpacingFormatter(**arguments)
