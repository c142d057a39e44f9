import json
import os
import shutil
from pathlib import Path

import kenlm
import pytest

from tests.conftest import wordseg
from wordseg_lm import ModelError, Segmenter
from wordseg_lm.model import folder


@pytest.fixture
def copy(small_model, tmp_path):
    return Path(shutil.copytree(small_model, tmp_path / "ماڈل"))


def test_the_bundled_model_is_small_and_standard():
    files = list(Path(folder.BUNDLED).iterdir())
    assert sum(file.stat().st_size for file in files) <= 20_000_000
    assert {file.name for file in files} == {*folder.FILES, folder.MANIFEST, "README.md"}
    assert [kenlm.Model(str(file)).order for file in sorted(files) if file.suffix == ".bin"] == [
        5,
        5,
        3,
        3,
        3,
    ]


@pytest.mark.skipif(not os.path.isdir("/dev/fd"), reason="open files cannot be listed")
def test_an_open_model_holds_few_file_descriptors():
    before = len(os.listdir("/dev/fd"))
    segmenter = Segmenter()  # a server may keep one for each of its users
    assert segmenter.segment("گھرسے") == "گھر سے"
    assert len(os.listdir("/dev/fd")) - before <= 6


def test_a_moved_model_opens(copy):
    assert Segmenter.load(copy).segment("کسانکھیتمیں", input="unspaced") == "کسان کھیت میں"


@pytest.mark.parametrize("name", [folder.MANIFEST, *folder.FILES])
@pytest.mark.parametrize("damage", ["removed", "cut short", "overwritten"])
def test_damage_is_refused(copy, name, damage):
    data = (copy / name).read_bytes()
    (copy / name).write_bytes(data[: len(data) // 2] if damage == "cut short" else b"\xff" * len(data))
    if damage == "removed":
        (copy / name).unlink()
    elif not data:
        return
    with pytest.raises(ModelError, match=name):
        Segmenter.load(copy)


def test_a_newer_format_is_refused(copy):
    (copy / folder.MANIFEST).write_text(json.dumps({"format": folder.FORMAT + 1}))
    assert "upgrade" in wordseg("segment", "--model", copy, fails=True).err


def test_a_missing_model_is_refused(tmp_path):
    assert "nowhere" in wordseg("segment", "--model", tmp_path / "nowhere", fails=True).err
