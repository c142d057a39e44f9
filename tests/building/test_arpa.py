import gzip
import math
import os
import resource
import signal
import subprocess
import time

import pytest
import sentencepiece

from lm_build.commands.main import main
from tests.building.reference import OneCount, entries, load, sentences, text_of, total_after
from tests.conftest import BIN, CORPUS, build

TRAIN, TEST = sentences(400, 300), sentences(40, 400, seed=1)


@pytest.fixture
def arpa(tmp_path):
    def make(*arguments, text=text_of(TRAIN)):  # noqa: B008
        (tmp_path / "text").write_text(text, "utf-8")
        assert (
            main(["arpa", str(tmp_path / "text"), "-o", str(tmp_path / "lm.arpa"), *map(str, arguments)]) == 0
        )
        return tmp_path / "lm.arpa"

    return make


def unigrams(path):
    return {ngram[0] for ngram in entries(path.read_text("utf-8")) if len(ngram) == 1} - {"<s>"}


def test_one_count_on_paper(arpa):
    found = entries(arpa("--order", 2, "--beta", 1, "--gamma", 2, text="a b\na a\n").read_text())
    # 6 tokens and <unk>. After a come b, a and </s>, once each, so α = 2 (3 + 1).
    assert 10 ** found["a",][0] == pytest.approx(3 / 7, 1e-5)
    assert 10 ** found["a",][1] == pytest.approx(8 / (3 + 8), 1e-5)
    assert 10 ** found["a", "b"][0] == pytest.approx((1 + 8 * 1 / 7) / (3 + 8), 1e-5)


@pytest.mark.parametrize("order", range(2, 7))
def test_kenlm_scores_equal_the_formula(arpa, order):
    model, formula = load(arpa("--order", order, "--beta", 0.5, "--gamma", 3)), OneCount(TRAIN, order, 0.5, 3)
    for sentence in TEST + TRAIN[:40]:
        padded = ("<s>", *sentence, "</s>")
        expected = [math.log10(formula.probability(padded[:n], padded[n])) for n in range(1, len(padded))]
        assert [score for score, _, _ in model.full_scores(" ".join(sentence))] == pytest.approx(
            expected, abs=1e-4
        )


@pytest.mark.parametrize("smoothing", ["one-count", "kneser-ney"])
@pytest.mark.parametrize("limits", ["", "--prune 0 1 2", "--prune 1", "--vocab-size 20"])
def test_every_context_sums_to_one(arpa, smoothing, limits):
    path = arpa("--smoothing", smoothing, "--discount-fallback", *limits.split())
    ngrams, model, vocabulary = entries(path.read_text()), load(path), unigrams(path)
    assert all(ngram[1:] in ngrams and ngram[:-1] in ngrams for ngram in ngrams if len(ngram) > 1)
    for history in [(), ("nowhere",), *(ngram for ngram in ngrams if len(ngram) < 3 and ngram[-1] != "</s>")]:
        assert total_after(model, history, vocabulary) == pytest.approx(1, abs=1e-4)


def test_pruning_drops_what_is_seen_so_often_or_less(arpa):
    found = entries(arpa("--order", 2, "--prune", 0, 1, text="a b\na b\na c\n").read_text())
    assert {ngram for ngram in found if len(ngram) == 2} == {("<s>", "a"), ("a", "b"), ("b", "</s>")}


def test_vocabulary_limits(arpa, tmp_path):
    (tmp_path / "vocabulary").write_text("w1 w5\n")
    assert unigrams(arpa("--vocab-size", 2)) == {"w0", "w1", "<unk>", "</s>"}
    assert unigrams(arpa("--vocab", tmp_path / "vocabulary")) == {"w1", "w5", "<unk>", "</s>"}


def test_fitted_constants_beat_fixed_ones(arpa):
    train, test = text_of(sentences(4000, 300)), text_of(sentences(500, 300, seed=2)).splitlines()
    fitted, fixed = (
        sum(map(load(arpa(*given, text=train)).score, test)) for given in ((), ("--beta", 1, "--gamma", 2))
    )
    assert fitted > fixed


def test_kneser_ney_on_paper(arpa):
    found = entries(
        arpa("--order", 2, "--smoothing", "kneser-ney", "--discount-fallback", text="a b\na a\n").read_text()
    )
    # Distinct words before a, b and </s>: 2, 1 and 2. The discounts, 1 + 0.5 + 1, are shared by 4 words.
    b = (1 - 0.5) / 5 + 2.5 / 5 / 4
    assert 10 ** found["b",][0] == pytest.approx(b, 1e-5)
    assert 10 ** found["a", "b"][0] == pytest.approx(0.5 / 3 + 1.5 / 3 * b, 1e-5)


@pytest.mark.usefixtures("kenlm_programs")
@pytest.mark.parametrize("pruning", [[], ["--prune", "0", "1", "1"]])
def test_kneser_ney_agrees_with_lmplz(arpa, pruning):
    ours = entries(arpa("--smoothing", "kneser-ney", "--discount-fallback", *pruning).read_text())
    command = ["lmplz", "-o", "3", "-S", "100M", "--discount_fallback", *pruning]
    theirs = entries(
        subprocess.run(command, input=text_of(TRAIN), capture_output=True, text=True, check=True).stdout
    )
    assert ours.keys() == theirs.keys()
    assert all(ours[ngram] == pytest.approx(theirs[ngram], abs=2e-3) for ngram in ours if ngram != ("<s>",))


def test_the_file_is_as_its_readers_need_it(arpa):
    data = arpa().read_bytes()
    assert data.startswith(b"\\data\\\n")
    assert b"\r" not in data
    for ngram, numbers in entries(data.decode()).items():
        assert len(numbers) == (1 if len(ngram) == 3 else 2)
        assert numbers[0] <= 0
        assert all(map(math.isfinite, numbers))


def test_the_same_input_gives_the_same_bytes(tmp_path):
    for name, memory in (("a.gz", "1G"), ("b.gz", "200M")):
        build("arpa", "-o", tmp_path / name, "--memory", memory, stdin=text_of(TRAIN))
    assert (tmp_path / "a.gz").read_bytes() == (tmp_path / "b.gz").read_bytes()
    assert gzip.decompress((tmp_path / "a.gz").read_bytes()) == build("arpa", stdin=text_of(TRAIN)).stdout


def test_any_token_is_a_word(arpa):
    odd = ["it's", '"', "\\data\\", "a\\", "x" * 500, "日本語", "\xa0", "--", "NULL"]
    assert unigrams(arpa(text=" ".join(odd) + "\n")) == {*odd, "<unk>", "</s>"}


@pytest.mark.parametrize(
    ("units", "expected"),
    [
        ("ligatures", "د ل <sp> کی"),
        ("ligatures --double-space", "ل <sp> <sp> کی"),
        ("letters --space-token |", "ل | ک ی"),
    ],
)
def test_units(arpa, units, expected):
    assert tuple(expected.split()) in entries(
        arpa("--order", 4, "--units", *units.split(), text="دل کی\n").read_text("utf-8")
    )


def test_pieces_are_trained_and_then_taken(arpa):
    text = CORPUS.read_text("utf-8")
    path = arpa("--units", "pieces", "--pieces", 80, text=text)
    first, pieces = path.read_bytes(), sentencepiece.SentencePieceProcessor(f"{path}.model")
    assert unigrams(path) == {*pieces.encode_as_pieces(" ".join(text.split())), "<unk>", "</s>"}
    assert arpa("--units", "pieces", "--piece-model", f"{path}.model", text=text).read_bytes() == first


@pytest.mark.parametrize(
    ("arguments", "text", "problem"),
    [
        ("", "\n", "no words"),
        ("", "a\nb <s> c\n", "line 2"),
        ("--order 5", "a\n", "too small for order 5"),
        ("--smoothing kneser-ney", "a b c\n", "--discount-fallback"),
        ("--prune 2 1", "a\n", "--prune"),
        ("--order 7", "a\n", "--order"),
        ("--memory lots", "a\n", "--memory"),
        ("--temp /nowhere", "a\n", "--temp"),
    ],
)
def test_refusals(tmp_path, arguments, text, problem):
    assert problem in build("arpa", *arguments.split(), "-o", tmp_path / "lm", stdin=text, fails=True).err
    assert not os.listdir(tmp_path)


@pytest.mark.parametrize("room", [2_000, 200_000])
def test_a_full_disk_leaves_nothing(tmp_path, room):
    def limit():
        resource.setrlimit(resource.RLIMIT_FSIZE, (room, room))

    text = text_of(sentences(1500, 3000))
    build(
        "arpa", "--order", 5, "-T", tmp_path, "-o", tmp_path / "lm", stdin=text, fails=True, preexec_fn=limit
    )
    assert not os.listdir(tmp_path)


@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGTERM])
def test_an_interrupt_leaves_nothing(tmp_path, number):
    command = [BIN / "lm-build", "arpa", "-T", tmp_path, "-o", tmp_path / "lm"]
    with subprocess.Popen(command, stdin=subprocess.PIPE, stderr=subprocess.PIPE) as process:
        while not list(tmp_path.glob("*/*-tokens")):
            time.sleep(0.05)
        process.send_signal(number)
        assert (process.wait(), process.stderr.read()) == (128 + number, b"")
    assert not os.listdir(tmp_path)
