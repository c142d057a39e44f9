import subprocess

import pytest

from lm_build.commands.main import main
from tests.building.reference import entries, load, sentences, text_of
from tests.conftest import build

TEST = text_of(sentences(150, 250, seed=1) + sentences(50, 200)).splitlines()
# As SRILM prunes: "a b c" is kept, and "b c" is not. There is no <unk>.
SRILM = """
\\data\\
ngram 1=5
ngram 2=2
ngram 3=1

\\1-grams:
-99 <s> -0.3
-0.7 </s>
-0.6 a -0.2
-0.6 b -0.1
-0.8 c

\\2-grams:
-0.2 <s> a -0.15
-0.3 a b -0.25

\\3-grams:
-0.1 a b c

\\end\\
"""


def lm_build(*arguments):
    assert main(list(map(str, arguments))) == 0


@pytest.fixture(scope="module", params=[2, 3, 5])
def arpa(request, tmp_path_factory):
    folder = tmp_path_factory.mktemp("arpa")
    (folder / "text").write_text(text_of(sentences(2000, 200)))
    lm_build("arpa", folder / "text", "--order", request.param, "-o", folder / "lm.arpa")
    return folder / "lm.arpa"


def scores(path, lines=TEST):
    model = load(path)
    return [value for line in lines for word in model.full_scores(line) for value in word]


@pytest.mark.parametrize(
    ("options", "tolerance"), [([], 1e-6), (["--quantize", 16], 1e-2), (["--quantize", 8], 0.5)]
)
def test_stock_kenlm_scores_as_from_the_arpa_file(arpa, tmp_path, options, tolerance):
    lm_build("binary", arpa, tmp_path / "lm.bin", *options)
    assert scores(tmp_path / "lm.bin") == pytest.approx(scores(arpa), abs=tolerance)


@pytest.mark.parametrize("options", [[], ["--quantize", 6]])
def test_an_export_scores_as_its_binary(arpa, tmp_path, options):
    lm_build("binary", arpa, tmp_path / "lm.bin", *options)
    lm_build("export", tmp_path / "lm.bin", "-o", tmp_path / "back.arpa")
    assert entries((tmp_path / "back.arpa").read_text()).keys() == entries(arpa.read_text()).keys()
    assert scores(tmp_path / "back.arpa") == pytest.approx(scores(tmp_path / "lm.bin"), abs=1e-4)


@pytest.mark.usefixtures("kenlm_programs")
@pytest.mark.parametrize("bits", [None, "8"])
def test_the_bytes_are_those_of_build_binary(arpa, tmp_path, bits):
    lm_build("binary", arpa, tmp_path / "ours", *(["--quantize", bits] if bits else []))
    options = ["-q", bits, "-b", bits] if bits else []
    subprocess.run(
        ["build_binary", "-a", "255", *options, "trie", arpa, tmp_path / "theirs"], capture_output=True
    )
    assert (tmp_path / "ours").read_bytes() == (tmp_path / "theirs").read_bytes()


def test_a_model_pruned_as_srilm_does_keeps_its_scores(tmp_path):
    (tmp_path / "lm.arpa").write_text(SRILM)
    lm_build("binary", tmp_path / "lm.arpa", tmp_path / "lm.bin")
    model = load(tmp_path / "lm.bin")
    assert model.score("a b c") == pytest.approx(-0.2 + (-0.15 - 0.3) - 0.1 - 0.7)
    assert model.score("b c") == pytest.approx((-0.3 - 0.6) + (-0.1 - 0.8) - 0.7)


@pytest.mark.parametrize(
    ("old", "new", "problem"),
    [
        ("ngram 2=2", "ngram 2=3", "promises 3"),
        ("-0.3 a b", "-0.3 a z", "line 16: a word"),
        ("-0.3 a b", "0.3 a b", "line 16: the log10"),
        ("-0.3 a b", "nan a b", "line 16: the log10"),
        ("-0.3 a b -0.25", "-0.3 <s> a", "listed twice"),
        ("a b c", "a b c -1", "top order"),
        ("\\end\\", "", "stops before"),
        ("\\data\\", "", "not ARPA"),
        ("</s>", "d", "</s>"),
    ],
)
def test_what_cannot_be_converted_is_refused(tmp_path, old, new, problem):
    assert problem in build("binary", "-", tmp_path / "lm.bin", stdin=SRILM.replace(old, new), fails=True).err
    assert not list(tmp_path.iterdir())


def test_export_keeps_the_quantisation_when_it_sets_unk(small_model):
    plain, changed = (build("export", small_model, "--binary", *more).stdout for more in ([], ["--unk", -10]))
    assert len(plain) == len(changed) and plain != changed
