"""A model of letters, ligatures or pieces is never taken for one of words in silence."""

import pytest

from tests.conftest import CORPUS, build, wordseg
from wordseg_lm.model.folder import BUNDLED
from wordseg_lm.model.units import UNITS, units_of_file


@pytest.fixture(scope="module")
def models(tmp_path_factory):
    folder = tmp_path_factory.mktemp("units")
    for units in UNITS:
        build("arpa", CORPUS, "--units", units, "--pieces", 100, "-o", folder / f"{units}.arpa")
        build("binary", folder / f"{units}.arpa", folder / f"{units}.bin")
    return folder


@pytest.mark.parametrize("units", UNITS)
def test_the_units_are_told_from_the_tokens(models, units):
    paths = models / f"{units}.arpa", models / f"{units}.bin", f"{BUNDLED}/{units}.bin"
    assert [units_of_file(str(path)) for path in paths] == [units] * 3


@pytest.mark.parametrize("units", UNITS)
def test_each_command_says_when_words_meet_other_units(models, units):
    model = models / f"{units}.bin"
    for done in (
        wordseg("score", CORPUS, "--model", model),
        wordseg("query", model, stdin=CORPUS.read_text("utf-8")),
        build("mix", models / "words.arpa", model, "--weights", 1, 1),
        build("lexicon", model, "--format", "flashlight"),
    ):
        assert done.err == "" if units == "words" else f"model of {units}" in done.err


def test_text_in_the_models_units_gets_no_warning(models):
    assert wordseg("score", "--model", models / "letters.bin", stdin="و ہ <sp> گ ھ ر").err == ""
    assert wordseg("score", "--model", models / "ligatures.bin", stdin="و ہ <sp> گھر").err == ""
    pieces = "--model", models / "pieces.bin", "--piece-model", models / "pieces.arpa.model"
    assert wordseg("score", CORPUS, *pieces).err == ""


def test_pieces_that_are_used_again_are_named(models):
    again = build("arpa", CORPUS, "--units", "pieces", "--pieces", 70, "-o", models / "pieces.arpa")
    assert "warning: the 100 pieces of" in again.err
