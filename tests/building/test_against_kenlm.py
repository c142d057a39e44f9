"""KenLM's own programs and ours, on the same generated corpora and command lines."""

import random
import subprocess

import pytest

from tests.conftest import build, tool, wordseg

# Urdu, a byte that is not UTF-8, a no-break space, which KenLM takes for a letter, and a tag inside a word.
WORDS = [b"w%d" % number for number in range(25)] + ["گھر".encode(), b"a\xff", b"a\xc2\xa0b", b"x<unk>"]
SEPARATORS = [b" "] * 8 + [b"  ", b"\t", b" \r "]


def corpus(chance, lines):
    weights = [1 / rank for rank in range(1, len(WORDS) + 1)]
    return b"".join(
        b"".join(word + chance.choice(SEPARATORS) for word in chance.choices(WORDS, weights, k=length))
        + b"\n"
        for length in (chance.randint(1, 9) for _ in range(lines))
    )


def kenlm(program, *arguments, stdin):
    command = [tool(program), *map(str, arguments)]
    return subprocess.run(command, input=stdin, capture_output=True, check=True).stdout


def numbers(arpa):
    """Each n-gram's probability and back-off."""
    found = {}
    for fields in (line.split(b"\t") for line in arpa.split(b"\n") if b"\t" in line):
        found[fields[1], "probability"] = float(fields[0])
        found[fields[1], "back-off"] = float(fields[2]) if fields[2:] else 0.0
    return found


@pytest.mark.parametrize("seed", range(8))
def test_lmplz_estimates_the_same_model(seed):
    chance = random.Random(seed)
    text = corpus(chance, chance.choice([5, 40, 300]))
    options = [["-o", chance.choice([2, 3, 5, 6])], ["-S", "100M"], ["--discount_fallback"]]
    options += chance.sample([["--prune", 0, 1], ["--interpolate_unigrams", 0], ["--skip_symbols"]], 1)
    chance.shuffle(options)
    arguments = [argument for option in options for argument in option]
    theirs = numbers(kenlm("lmplz", *arguments, stdin=text))
    assert numbers(build("lmplz", *arguments, stdin=text).stdout) == pytest.approx(theirs, abs=1e-4)


@pytest.mark.parametrize("detail", ["word", "sentence"])
def test_query_prints_the_same_scores(tmp_path, detail):
    chance, model = random.Random(1), tmp_path / "lm.arpa"
    model.write_bytes(kenlm("lmplz", "-o", 3, "-S", "100M", "--discount_fallback", stdin=corpus(chance, 200)))
    text = corpus(chance, 30) + b"\nw1 unseen w\0x w2\n"
    ours = wordseg("query", "-v", detail, model, stdin=text).stdout
    assert ours.split(b"\n")[:32] == kenlm("query", "-v", detail, model, stdin=text).split(b"\n")[:32]
