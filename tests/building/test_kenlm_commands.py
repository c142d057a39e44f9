"""The calls that public recipes make, through the shims."""

import subprocess

import pytest

from tests.building.reference import entries, load, sentences, text_of
from tests.commands.test_score import ARPA
from tests.conftest import build, wordseg

TEXT = text_of(sentences(1500, 300))
RECIPES = {
    "wav2vec2": "lmplz -o 5 <text >lm.arpa --discount_fallback && build_binary lm.arpa lm.bin",
    "Coqui": "lmplz --order 3 --temp_prefix . --memory 85% --text text --arpa all.arpa --prune 0 0 1"
    " --discount_fallback && filter single model:all.arpa lm.arpa <text"
    " && build_binary -a 255 -q 8 -v trie lm.arpa lm.bin",
    "NeMo": "lmplz -o 4 --arpa lm.arpa --discount_fallback --prune 0 <text"
    " && build_binary trie lm.arpa lm.bin",
    "ESPnet": "lmplz -S 20% --discount_fallback -o 4 <text >lm.arpa && build_binary -s lm.arpa lm.bin",
    "cc_net": "lmplz -o 5 -S 8G -T ./lm --vocab_estimate 65536 --discount_fallback 0.5 1 1.5 <text >lm.arpa"
    " && build_binary -s -i lm.arpa lm.bin",
}


@pytest.fixture(scope="module")
def shims(tmp_path_factory):
    build("shims", folder := tmp_path_factory.mktemp("a bin"))
    return folder


@pytest.mark.parametrize("recipe", RECIPES.values(), ids=RECIPES)
def test_a_recipe_runs_unchanged(shims, tmp_path, recipe):
    (tmp_path / "text").write_text(TEXT)
    script = f"PATH='{shims}'; {recipe} && query -v summary lm.bin <text"
    done = subprocess.run(script, shell=True, cwd=tmp_path, capture_output=True, text=True, check=True)
    model = load(tmp_path / "lm.arpa")
    log10, tokens = sum(map(model.score, TEXT.splitlines())), len(TEXT.split()) + 1500
    assert float(done.stdout.split()[3]) == pytest.approx(10 ** (-log10 / tokens), rel=0.01)
    assert ("probing table" in done.stderr) == ("trie" not in recipe)


def test_lmplz_is_kneser_ney_with_a_limited_vocabulary(tmp_path):
    (tmp_path / "words").write_text("w0 w1\nw2\n")
    ours = build(
        "lmplz", "-o", 2, "--discount_fallback", "--limit_vocab_file", tmp_path / "words", stdin=TEXT
    )
    options = ["--smoothing", "kneser-ney", "--discount-fallback", "--vocab", tmp_path / "words"]
    assert ours.out == build("arpa", "--order", 2, *options, stdin=TEXT).out.replace("-99.000000", "0.000000")


def test_filter_keeps_tags_and_counts_what_is_left(tmp_path):
    (tmp_path / "words").write_text("a\n")
    build("filter", "single", f"vocab:{tmp_path}/words", tmp_path / "out", stdin=ARPA)
    assert set(entries((tmp_path / "out").read_text())) == {
        ("<unk>",),
        ("<s>",),
        ("</s>",),
        ("a",),
        ("<s>", "a"),
    }
    assert load(tmp_path / "out").score("a", eos=False) == -0.125


def test_query_prints_what_kenlm_prints(tmp_path):
    (tmp_path / "lm.arpa").write_text(ARPA)
    assert wordseg("query", tmp_path / "lm.arpa", stdin="a z\n").out == (
        "a=3 2 -0.125\tz=0 1 -2.25\t</s>=2 1 -1\tTotal: -3.375 OOV: 1\n"
        f"Perplexity including OOVs:\t{10 ** (3.375 / 3)}\nPerplexity excluding OOVs:\t{10 ** (1.125 / 2)}\n"
        "OOVs:\t1\nTokens:\t3\n"
    )
    build("build_binary", "-v", "trie", tmp_path / "lm.arpa", tmp_path / "lm.bin")
    words = wordseg("query", "-n", "-v", "word", tmp_path / "lm.bin", stdin="a b <s> </s> z\n").out.split(
        "\t"
    )
    assert sorted(word.split()[0].split("=")[1] for word in words[:-1]) == list("01234")


@pytest.mark.usefixtures("kenlm_programs")
@pytest.mark.parametrize("options", ["", "-q 8 -b 7 -a 256", "-a 3 -v"])
def test_each_packing_has_kenlms_bytes(tmp_path, options):
    build("lmplz", "-o", 4, "--discount_fallback", "--arpa", arpa := tmp_path / "lm.arpa", stdin=TEXT)
    build("build_binary", *options.split(), "trie", arpa, tmp_path / "ours")
    subprocess.run(["build_binary", *options.split(), "trie", arpa, tmp_path / "theirs"], capture_output=True)
    assert (tmp_path / "ours").read_bytes() == (tmp_path / "theirs").read_bytes()


@pytest.mark.parametrize(
    ("call", "named"),
    [
        ("lmplz -o 3 --intermediate x", "--intermediate"),
        ("lmplz -o 3 --renumber", "--renumber"),
        ("build_binary -r x a b", "-r"),
        ("filter union model:a b", "union"),
        ("arpa --text x", "lm-build lmplz"),
        ("binary -q 8 trie a b", "lm-build build_binary"),
    ],
)
def test_what_cannot_be_honoured_is_named(call, named):
    assert named in build(*call.split(), fails=True).err


def test_likely_slips_get_a_warning(tmp_path):
    assert "file named 5" in build("arpa", "-o", 5, stdin=TEXT, cwd=tmp_path).err
    assert "'<s>a'" in build("arpa", stdin="<s>a b c</s>\n").err
    assert not build("arpa", "--quiet", stdin="<s>a b c</s>\n").err


@pytest.mark.parametrize(
    "saved",
    [
        "Made by another toolkit\n" + ARPA,
        ARPA.replace("\t", " "),
        ARPA.replace("1=5", "1=6").replace("-0.5\ta", "-9\t</s>\t0\n-0.5\ta"),
    ],
    ids=["preamble", "spaces", "a second </s>"],
)
def test_every_command_reads_the_same_files(tmp_path, saved):
    (tmp_path / "lm.arpa").write_text(saved)
    build("binary", tmp_path / "lm.arpa", tmp_path / "lm.bin")
    for name in ("lm.arpa", "lm.bin"):
        assert wordseg("score", "--model", tmp_path / name, stdin="a\n").out.startswith("-1.375\t")


def test_other_faults_of_arpa_files_name_their_remedy(tmp_path):
    arpa, binary = tmp_path / "lm.arpa", tmp_path / "lm.bin"
    arpa.write_text("iARPA\n\n" + ARPA)
    assert "compile-lm" in build("binary", arpa, binary, fails=True).err
    assert "compile-lm" in wordseg("score", "--model", arpa, fails=True).err
    arpa.write_text(ARPA.replace("-0.25\ta b", "3e-08\ta b"))
    assert "build_binary -i" in build("binary", arpa, binary, fails=True).err
    build("build_binary", "-i", "trie", arpa, binary)
    assert load(binary).score("a b") == -0.625


def test_a_kaldi_folder_has_none_of_kaldis_own_symbols(tmp_path):
    build("arpa", "-o", tmp_path / "lm.arpa", stdin="x #0 c#\n<eps> x #2\n")
    assert "reserves 3" in build("lexicon", tmp_path / "lm.arpa", "--format", "kaldi", "-o", tmp_path).err
    assert (tmp_path / "kaldi/lexicon.txt").read_text() == "<unk> SPN\nc# c U+0023\nx x\n"
    assert (tmp_path / "kaldi/words.txt").read_text().split()[::2] == [
        "<eps>",
        "<unk>",
        "c#",
        "x",
        "#0",
        "<s>",
        "</s>",
    ]


def test_an_empty_name_is_no_vocabulary_file():
    arguments, text = ("lmplz", "-o", 2, "--discount_fallback"), "a b c\nb c a\n"
    assert build(*arguments, "--limit_vocab_file", "", stdin=text).out == build(*arguments, stdin=text).out
