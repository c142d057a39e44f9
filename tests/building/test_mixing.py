"""Mixing, pruning and the probability of <unk>, against KenLM's own reading of each file."""

import math

import pytest

from tests.building.reference import entries, load, sentences, text_of, total_after
from tests.conftest import CORPUS, build, wordseg
from wordseg_lm import Scorer, Segmenter

FIRST = text_of(sentences(800, 60))
SECOND = text_of([[word.replace("1", "x") for word in words] for words in sentences(800, 40, seed=2)])


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    folder = tmp_path_factory.mktemp("mixing")
    build("arpa", "--order", 4, "-o", folder / "a.arpa", stdin=FIRST)
    build("arpa", "--order", 2, "-o", folder / "b.arpa", stdin=SECOND)
    build("binary", folder / "a.arpa", folder / "a.bin", "--quantize", 6)
    return folder


def sound(path):
    """The n-grams of a file in which each has its prefix and suffix, and each context sums to 1."""
    ngrams, model = entries(path.read_text("utf-8")), load(path)
    words = [ngram[0] for ngram in ngrams if len(ngram) == 1 and ngram[0] != "<s>"]
    assert all(ngram[1:] in ngrams and ngram[:-1] in ngrams for ngram in ngrams if len(ngram) > 1)
    for history in [(), *(ngram for ngram in list(ngrams)[::7] if len(ngram) < model.order)]:
        assert total_after(model, history, words) == pytest.approx(1, abs=1e-4)
    return ngrams


def probability(model, ngram):
    if ngram[-1] not in model and ngram[-1] != "<unk>":
        return 0
    return 10 ** list(model.full_scores(" ".join(ngram), False, False))[-1][0]


def test_each_ngram_has_the_weighted_sum(folder):
    build("mix", folder / "a.arpa", folder / "b.arpa", "--weights", 3, 1, "-o", folder / "mixed.arpa")
    a, b, mixed = load(folder / "a.arpa"), load(folder / "b.arpa"), sound(folder / "mixed.arpa")
    assert set(mixed) == {ngram for name in "ab" for ngram in entries((folder / f"{name}.arpa").read_text())}
    for ngram, (log10, *_) in mixed.items():
        if ngram != ("<s>",):
            assert 10**log10 == pytest.approx(
                0.75 * probability(a, ngram) + 0.25 * probability(b, ngram), rel=1e-4
            )


def test_fitted_weights_favour_the_model_of_the_text(folder):
    (folder / "text").write_text(text_of(sentences(200, 60, seed=9)))
    done = build(
        "mix", folder / "b.arpa", folder / "a.bin", "--tune", folder / "text", "-o", folder / "fit.arpa"
    )
    assert float(done.err.split()[-1]) > 0.6
    sound(folder / "fit.arpa")


def test_pruning_drops_what_changes_the_entropy_least(folder):
    """Against the relative entropy of dropping each bigram, summed over the whole vocabulary."""
    ngrams, threshold = entries((folder / "b.arpa").read_text()), 2e-4
    unigrams = {ngram[0]: 10 ** values[0] for ngram, values in ngrams.items() if len(ngram) == 1}
    model, expected = load(folder / "b.arpa"), set()
    for first, second in (ngram for ngram in ngrams if len(ngram) == 2):
        before = {word: probability(model, (first, word)) for word in unigrams if word != "<s>"}
        backed_off = [word for word in before if word == second or (first, word) not in ngrams]
        scale = sum(map(before.get, backed_off)) / sum(map(unigrams.get, backed_off))
        loss = sum(before[word] * math.log(before[word] / (scale * unigrams[word])) for word in backed_off)
        if math.expm1(unigrams["</s>" if first == "<s>" else first] * loss) >= threshold:
            expected.add((first, second))
    build("prune", folder / "b.arpa", "--threshold", threshold, "-o", folder / "pruned.arpa")
    assert {ngram for ngram in sound(folder / "pruned.arpa") if len(ngram) == 2} == expected != set()


def test_pruning_to_a_size(folder):
    build("prune", folder / "a.arpa", "--size", "12K", "-o", folder / "small.arpa")
    sound(folder / "small.arpa")
    build("binary", folder / "small.arpa", folder / "small.bin", "--quantize", 8)
    assert 0.85 * 12_000 <= (folder / "small.bin").stat().st_size <= 12_000
    assert "raise --size" in build("prune", folder / "a.arpa", "--size", 100, fails=True).err


def test_an_export_takes_the_probability_of_unk(small_model, tmp_path):
    build("export", small_model, "--unk", -9, "-o", tmp_path / "lm.arpa")
    assert sound(tmp_path / "lm.arpa")["<unk>",][0] == pytest.approx(-9, abs=1e-4)


def test_a_corpus_is_repaired_before_it_is_counted(tmp_path):
    text = CORPUS.read_text("utf-8") + "وہ بازارسےآیا\nہم بازارسےآئے\n"
    for options, is_learnt in (([], False), (["--no-repair"], True)):
        build("model", "-", *options, "-o", tmp_path / "model", stdin=text)
        assert ("بازارسے" in build("lexicon", tmp_path / "model", "--format", "tesseract").out) == is_learnt


def test_an_adapted_model_knows_the_base_and_the_corpus(small_model, tmp_path):
    text = "".join(f"{who} نے زرمینہ کو {what} دیا\n" for who in ("ہم", "اس", "تم") for what in ("خط", "قلم"))
    build("model", "-", "--base", small_model, "-o", tmp_path / "model", stdin=text)
    adapted, old = Scorer.load(tmp_path / "model"), CORPUS.read_text("utf-8")
    assert adapted.score(text).perplexity < Scorer.load(small_model).score(text).perplexity
    assert adapted.score(text + old).unknown == 0
    assert Segmenter.load(tmp_path / "model").segment("کسانکھیتمیں", input="unspaced") == "کسان کھیت میں"
    assert wordseg("segment", "--model", tmp_path / "model", "--rank", "vote", stdin="زرمینہ").out == "زرمینہ"
