"""What can be simulated of Windows on another system."""

import os
import shutil

import kenlm
import pytest

from lm_build import workspace
from tests.conftest import wordseg
from wordseg_lm.model import folder
from wordseg_lm.model.ngrams import NgramModel


def test_messages_are_readable_in_a_log_that_has_a_code_page():
    in_code_page = os.environ | {"PYTHONIOENCODING": "cp1252"}
    assert "کہانی.txt" in wordseg("segment", "کہانی.txt", env=in_code_page, fails=True).err


def test_a_share_of_memory_needs_no_sysconf(monkeypatch):
    monkeypatch.delattr(os, "sysconf", raising=False)
    assert workspace.share_of_memory(50) > 0


@pytest.mark.parametrize("can_link", [True, False])
def test_a_model_opens_where_kenlm_takes_only_ascii_paths(tmp_path, monkeypatch, can_link):
    bundled, load, opened = os.path.join(folder.BUNDLED, "letters.bin"), kenlm.Model, []

    def narrow_load(path, config):
        if not os.path.abspath(path).isascii():
            raise OSError("Cannot read model (No such file or directory while opening it)")
        opened.append(path)
        return load(path, config)

    def refuse_link(*_):
        raise OSError("another drive")

    expected = NgramModel(bundled).phrase("ا ب")
    monkeypatch.setattr(kenlm, "Model", narrow_load)
    monkeypatch.setattr(os, "link", os.link if can_link else refuse_link)
    assert NgramModel(str(shutil.copy(bundled, tmp_path / "نمونہ.bin"))).phrase("ا ب") == expected
    assert not os.path.exists(opened[0])
