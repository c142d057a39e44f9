"""The judge of typed text, and text that is made ready for search and for print."""

import itertools
import shutil
import struct

import pytest

from lm_build.training.copying import copy_model
from tests.conftest import CORPUS, build, wordseg
from wordseg_lm import Segmenter, normalize
from wordseg_lm.errors import ModelError
from wordseg_lm.model.folder import BUNDLED
from wordseg_lm.model.model import Model
from wordseg_lm.model.trees import LEAF

SLIPS = {
    "missing": ("بچےمیدان میں ہیں", "بچے میدان میں ہیں"),
    "stray": ("ایسا ہو تا ہے", "ایسا ہوتا ہے"),
    "displaced": ("عام طو رپر ایسا نہیں", "عام طور پر ایسا نہیں"),
    "a long run": ("ہمنےکلدریاکےکنارےسیرکیاورگھرچلےگئے", "ہم نے کل دریا کے کنارے سیر کی اور گھر چلے گئے"),
}


@pytest.mark.parametrize(("typed", "right"), SLIPS.values(), ids=SLIPS)
def test_each_kind_of_slip_is_repaired_in_every_view(segmenter, typed, right):
    repaired = segmenter.segment(typed, level="written")
    assert repaired == right
    assert segmenter.nbest(typed, 3, level="written")[0].text == repaired
    assert " ".join(token.text for token in segmenter.tokenize(typed, level="written")) == repaired


@pytest.mark.parametrize("size", [3, 4, 6])
def test_a_run_of_words_with_no_spaces_is_cut_in_a_line_on_its_own(segmenter, size):
    lines = [words for words in map(str.split, CORPUS.read_text("utf-8").splitlines()) if len(words) > size]
    fused = [" ".join(["".join(words[:size]), *words[size:]]) for words in lines]
    cut = [len(segmenter.segment(line, level="written").split()) > len(line.split()) for line in fused]
    assert sum(cut) > 0.8 * len(cut)


def test_one_foreign_letter_does_not_protect_a_long_run(segmenter):
    letters = "".join(filter(str.isalpha, CORPUS.read_text("utf-8")))
    assert len(segmenter.segment(letters + "ڄ" + letters).split()) > 300


def test_a_change_is_surer_in_text_that_has_had_many_slips(segmenter):
    clean, last = CORPUS.read_text("utf-8"), "ایسا ہو تا ہے"
    in_clean, in_dirty = (
        segmenter.changes(before + last, level="written")[-1] for before in (clean, clean.replace("ے ", "ے"))
    )
    assert in_clean.old == in_dirty.old == " "
    assert in_clean.confidence < in_dirty.confidence


def test_a_file_a_pipe_and_two_jobs_agree(tmp_path):
    text = (CORPUS.read_text("utf-8") + CORPUS.read_text("utf-8").replace("ر ", " ر")) * 20
    (path := tmp_path / "a.txt").write_text(text, "utf-8")
    assert wordseg("segment", stdin=text).out == wordseg("segment", path, "--jobs", 2).out


def test_a_judge_is_fitted_into_a_copy_of_a_model(tmp_path):
    model = shutil.copytree(BUNDLED, tmp_path / "model")
    lines = itertools.permutations(CORPUS.read_text("utf-8").replace("۔", "").splitlines(), 2)
    (text := tmp_path / "a.txt").write_text("".join(f"{a} {b}\n" for a, b in lines), "utf-8")
    build("judge", model, text, "-o", tmp_path / "judged")
    assert (model / "judge.trees").read_bytes() != (tmp_path / "judged/judge.trees").read_bytes()
    judged, lines = Segmenter(tmp_path / "judged", level="written"), CORPUS.read_text("utf-8").splitlines()
    slips = [(line.replace("ے ", "ے", 1), line) for line in lines if "ے " in line]
    assert sum(judged.segment(line) == line for line in lines) > 0.9 * len(lines)
    assert sum(judged.segment(typed) == right for typed, right in slips) > 0.8 * len(slips)


@pytest.mark.parametrize("split", [(0, 1, 3), (0, 1, 0), (0, 1, -1), (999, 1, 2)])
def test_trees_that_lead_outside_their_file_are_refused(split, tmp_path):
    trees = b"".join(struct.pack("<iiif", *record, 0) for record in (split, *[(LEAF, 0, 0)] * 2))
    copy_model(Model(), str(tmp_path), {"judge.trees": trees})
    with pytest.raises(ModelError, match="trees are damaged"):
        Segmenter(tmp_path).segment("وہ آیا")


def test_a_result_does_not_depend_on_an_earlier_call():
    quotation = "او درخانه بود و کتاب را خواند"
    fresh, used = Segmenter(), Segmenter()
    used.segment(f"{quotation} " * 400)
    assert used.changes(f"{quotation}\nوہ گھرسے آیا") == fresh.changes(f"{quotation}\nوہ گھرسے آیا")


@pytest.mark.parametrize(
    ("one", "other"),
    [
        ("یہ خوب صورت شہر ہے", "یہ خوبصورت شہر ہے"),
        ("آپ کیلئے", "آپ کے لیے"),
        ("وہ کل ہوگا", "وہ کل ہو گا"),
        ("يہ كِتاب ہے", "یہ کتاب ہے"),
    ],
)
def test_accepted_spellings_have_one_canonical_form(segmenter, one, other):
    form = segmenter.segment(one, canonical=True)
    assert form == segmenter.segment(other, canonical=True) == segmenter.segment(form, canonical=True)


def test_canonical_tokens_point_into_the_input(segmenter):
    text = "يہ كِتاب ہے"
    token = segmenter.tokenize(text, canonical=True)[1]
    assert (token.text, text[token.start : token.end]) == ("کتاب", "كِتاب")


@pytest.mark.parametrize(
    ("typed", "right"),
    [
        ("وہ آیا ،پھر گیا ۔", "وہ آیا، پھر گیا۔"),
        ("وہ ( کل ) آیا", "وہ (کل) آیا"),
        ("وہ 10:30 پر https://example.org/a?b=1 سے آیا", None),
    ],
)
def test_punctuation(segmenter, typed, right):
    assert segmenter.segment(typed, punctuation=True) == (right or typed)


@pytest.mark.parametrize(
    ("text", "right"),
    [("ﷲ", "اللہ"), ("کوٸی", "کوئی"), ("وه گهر هے", "وہ گھر ہے"), ("کتـــاب", "کتاب"), ("👩‍💻", "👩‍💻")],
)
def test_normalising(text, right):
    assert normalize(text) == right
