"""A model folder keeps its own weights, whether it has their former names or their present ones."""

import json
import shutil
import zlib

import pytest

from tests.conftest import ROOT
from wordseg_lm.model import folder
from wordseg_lm.model.model import Model
from wordseg_lm.model.weights import DEFAULTS, with_present_names

RELEASED = ROOT / "tests/data/released"
SOURCES = [*(RELEASED / f"format-{number}" for number in (2, 3, 4)), folder.BUNDLED]
RENAMED = {
    "ocr.beam_lead": "ocr.beam_lookahead_margin",
    "wide.beam_reach": "wide.beam_unknown_margin",
    "unspaced.beam_sure": "unspaced.beam_boundary_cutoff",
    "judge.boldness": "judge.bias",
    "judge.imagined_words": "judge.pseudo_count",
    "mend.confidence_share": "mend.confidence_posterior",
}


def copy_with_weights(source, path, weights):
    shutil.copytree(source, path)
    (path / folder.WEIGHTS).write_text(content := json.dumps(weights), "ascii")
    manifest = json.loads((path / folder.MANIFEST).read_text("utf-8"))
    manifest["files"][folder.WEIGHTS] = {"bytes": len(content), "crc32": zlib.crc32(content.encode())}
    (path / folder.MANIFEST).write_text(json.dumps(manifest), "utf-8")
    return str(path)


@pytest.mark.parametrize("source", SOURCES, ids=["2", "3", "4", "bundled"])
@pytest.mark.parametrize("names", [RENAMED.keys(), RENAMED.values()], ids=["former", "present"])
def test_a_folder_has_its_own_values_under_either_name(tmp_path, source, names):
    values = [100.0 + index for index in range(len(RENAMED))]
    model = Model(copy_with_weights(source, tmp_path / "model", dict(zip(names, values))))
    assert model.weights == {**DEFAULTS, **dict(zip(RENAMED.values(), values))}


def test_every_weight_of_the_last_release_is_still_read():
    stored = json.loads((RELEASED / "format-4" / folder.WEIGHTS).read_text("utf-8"))
    renamed = with_present_names(stored)
    assert len(renamed) == len(stored)
    assert renamed.keys() - DEFAULTS.keys() == set()


def test_no_present_name_is_also_a_former_one():
    assert with_present_names(DEFAULTS) == DEFAULTS
