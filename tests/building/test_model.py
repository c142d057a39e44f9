import json
import re
import shutil
import signal
import subprocess
import time

import pytest

from tests.conftest import BIN, CORPUS, build, zwnj
from wordseg_lm import Segmenter, ligatures
from wordseg_lm.model.model import Model

SENTENCES = CORPUS.read_text("utf-8").splitlines()


def contents(folder):
    return {path.name: path.read_bytes() for path in folder.iterdir()}


def test_a_model_segments_its_own_corpus(small_model):
    segmenter = Segmenter.load(small_model, input="ligatures", level="morpheme")
    assert [segmenter.segment(" ".join(ligatures(sentence))) for sentence in SENTENCES] == SENTENCES


def test_a_rebuild_gives_the_same_bytes_and_keeps_other_files(small_model, tmp_path):
    folder = shutil.copytree(small_model, tmp_path / "model")
    (folder / "notes.txt").write_text("mine")
    build("model", CORPUS, "-o", folder)
    assert contents(folder) == contents(small_model) | {"notes.txt": b"mine"}


def test_gold_lists_and_options_reach_the_model(tmp_path):
    (tmp_path / "gold").write_text(zwnj("نئی_کتاب میز پر ہے\nاستاد نے نئی_کتاب دی\n" * 5), "utf-8")
    (tmp_path / "names").write_text("کوبرمینسکی\n", "utf-8")
    options = [
        "--gold",
        tmp_path / "gold",
        "--words",
        tmp_path / "names",
        "--double-space",
        "--order",
        4,
        "--exact",
    ]
    build("model", CORPUS, *options, "-o", tmp_path / "model")
    segmenter = Segmenter.load(tmp_path / "model", input="unspaced", level="compound")
    assert segmenter.segment("کوبرمینسکینےنئیکتابدی") == zwnj("کوبرمینسکی نے نئی_کتاب دی")
    manifest = json.loads((tmp_path / "model/manifest.json").read_text())
    assert (manifest["space_tokens"], manifest["words"]["order"], manifest["words"]["quantize"]) == (
        2,
        4,
        None,
    )


@pytest.mark.parametrize(("name", "corpus"), [("lm.arpa", []), ("lm.bin", [CORPUS])])
def test_a_folder_is_assembled_round_a_word_model(tmp_path, name, corpus):
    text = CORPUS.read_text("utf-8").replace("۔", "").replace("،", "")
    build("arpa", "--smoothing", "kneser-ney", "--discount-fallback", "-o", tmp_path / "lm.arpa", stdin=text)
    build("binary", tmp_path / "lm.arpa", tmp_path / "lm.bin")
    build("model", *corpus, "--word-model", tmp_path / name, "-o", tmp_path / "model")
    segmenter = Segmenter.load(tmp_path / "model", input="ligatures")
    for rank in ("search", "vote"):
        assert segmenter.segment("ا ستا د نے 5 کتا ب د ی ۔", rank=rank) == "استاد نے 5 کتاب دی۔"


@pytest.mark.parametrize("text", ["", "English only\n", "گھر\n"])
def test_a_failed_build_leaves_the_earlier_model(small_model, tmp_path, text):
    folder = shutil.copytree(small_model, tmp_path / "model")
    build("model", "-", "--order", 4, "-o", folder, stdin=text, fails=True)
    assert contents(folder) == contents(small_model)
    assert list(tmp_path.iterdir()) == [folder]


def test_an_interrupted_build_leaves_the_earlier_model(small_model, tmp_path):
    folder = shutil.copytree(small_model, tmp_path / "model")
    with subprocess.Popen(
        [BIN / "lm-build", "model", "-", "-T", tmp_path, "-o", folder], stdin=subprocess.PIPE
    ) as process:
        while not list(tmp_path.glob("*/*-tokens")):
            time.sleep(0.05)
        process.send_signal(signal.SIGINT)
        assert process.wait() == 130
    assert contents(folder) == contents(small_model)
    assert list(tmp_path.iterdir()) == [folder]


def test_a_folder_that_is_no_model_is_not_replaced(tmp_path):
    (tmp_path / "thesis.txt").write_text("mine")
    assert "not a model folder" in build("model", CORPUS, "-o", tmp_path, fails=True).err


def test_tuning_fits_the_weights_to_the_gold(tmp_path):
    """In this gold a pronoun keeps its case marker, so the judge must become less ready to cut."""
    lines = [
        f"یہ {word} {noun} ہے" for word in ("انکا", "اسکا", "آپکا") for noun in ("گھر", "کام", "نام", "حق")
    ]
    pairs = [*(f"{line}\t{line}" for line in lines), "وہ گھرسےآیا\tوہ گھر سے آیا"]
    (tmp_path / "gold").write_text("\n".join(pairs), "utf-8")
    summary = build("tune", "bundled", tmp_path / "gold", "-o", tmp_path / "tuned").err
    before, after = map(int, re.findall(r"\d+", summary)[:2])
    assert after < before
    assert json.loads((tmp_path / "tuned/weights.json").read_text()) != Model().weights
    assert (
        sum("کا " in Segmenter.load(tmp_path / "tuned").segment(line).replace(" کا ", "") for line in lines)
        > 3
    )
