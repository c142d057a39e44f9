"""`make bench`: accuracy and speed, beside the peers."""

import random
import re
import sys
import tempfile
from itertools import accumulate, product
from pathlib import Path

from tests.benchmarks import accuracy, confidence, mending, peers
from tests.benchmarks.corpora import Corpora, write_lines
from tests.benchmarks.running import WORDSEG, cost, filtered, print_table, side_by_side
from wordseg_lm import Segmenter, ligatures
from wordseg_lm.script.letters import ALPHABET, OPEN_ENDED, ZWNJ

WORDS, ROUNDS = 1_000_000, 3
SEGMENT = [WORDSEG, "segment"]
SETS = {
    "zia-ligatures": "ligatures",
    "zia-unspaced": "unspaced",
    "news-ligatures": "ligatures",
    "treebank-ligatures": "ligatures",
    **dict.fromkeys(("news-clean", "typed-columns", "typed-web"), "typed"),
}


def accuracy_rows(corpora, others):
    for name, kind in SETS.items():
        examples = corpora.examples(name)
        inputs = [text for text, _ in examples]
        commands = [[*SEGMENT, "--input", kind, "--level"], *others.values()]
        columns = [
            accuracy.figures(examples, kind, lambda level, c=c, i=inputs: filtered([*c, level], i))
            for c in commands
        ]
        for figure in columns[0]:
            yield name, figure, *(column[figure] for column in columns)


def dirty_rows(golds):
    """Three copies of clean lines, which lose a tenth of their spaces after non-joiners."""
    chance, golds = random.Random(0), golds * 3
    hidden = re.compile(f"(?<=[{OPEN_ENDED}]) (?=[{ALPHABET}])")
    typed = [hidden.sub(lambda _: " " * (chance.random() > 0.1), gold) for gold in golds]
    written = [text.replace(ZWNJ, "") for text in filtered([*SEGMENT, "--level", "written"], typed)]
    pairs = [(text.replace(ZWNJ, ""), gold.replace(ZWNJ, "")) for text, gold in zip(typed, golds)]
    for figure, value in accuracy.figures(pairs, "typed", lambda _: written).items():
        yield f"dirty news, written: {figure}", value


def real_change_rows(corpora):
    """Each line is repaired by itself. Its marked span is a slip, or is right and only looks like one."""
    segmenter, groups = Segmenter(level="written"), {"slips fixed": [], "right spans kept": []}
    for text, gold in corpora.examples("real-changes"):
        groups["right spans kept" if text == re.sub("[⟦⟧]", "", gold) else "slips fixed"].append((text, gold))
    for name, examples in groups.items():
        yield f"real-changes: {name}", accuracy.marked(examples, [segmenter.segment(t) for t, _ in examples])


def level_rows(corpora):
    news, columns, affixes = map(corpora.examples, ("news-clean", "typed-columns", "affixes"))

    def segment(examples, level):
        return filtered([*SEGMENT, "--level", level], [text for text, _ in examples])

    for level in ("written", "word"):
        yield f"edits to news-clean, {level}", accuracy.edits([t for t, _ in news], segment(news, level))
    yield from dirty_rows([gold for _, gold in news])
    poetry = corpora.examples("poetry-clean")
    yield "edits to poetry-clean, written", accuracy.edits([t for t, _ in poetry], segment(poetry, "written"))
    for name in ("real-splits", "real-moves"):
        passages = corpora.examples(name)
        lines = segment([(line, None) for text, _ in passages for line in text.split("\n")], "written")
        ends = accumulate(text.count("\n") + 1 for text, _ in passages)
        yield f"{name} repaired, written", accuracy.marked(passages, [lines[end - 1] for end in ends])
    yield from real_change_rows(corpora)
    for options in (["--level", "word"], ["--canonical"]):
        one, other = (filtered([*SEGMENT, *options], side) for side in zip(*corpora.examples("spellings")))
        yield f"spellings agree, {options[-1]}", 100 * sum(map(str.__eq__, one, other)) / len(one)
    written = [text.replace(ZWNJ, "") for text in segment(columns, "written")]
    yield (
        "typed-columns fixed, written",
        accuracy.figures(columns, "typed", lambda _: written)["omissions fixed"],
    )
    yield from accuracy.affixes(affixes, segment(affixes, "word")).items()


def speed_rows(corpora, others, folder):
    lines = corpora.sample(WORDS, 10)
    forms = {
        "typed": str,
        "ocr": str,
        "ligatures": lambda s: " ".join(ligatures(s)),
        "unspaced": lambda s: s.replace(" ", ""),
    }
    files = {kind: write_lines(folder / kind, map(form, lines)) for kind, form in forms.items()}
    runs = {f"`--input {kind}`": ([*SEGMENT, "--input", kind], path) for kind, path in files.items()}
    runs["`--format jsonl`"] = [*SEGMENT, "--format", "jsonl"], files["typed"]
    runs["CRF"] = [*others["CRF"], "word"], files["unspaced"]
    costs = side_by_side(runs, ROUNDS)
    for name, (seconds, megabytes) in costs.items():
        yield name, f"{round(WORDS / seconds, -3):,.0f}", costs["CRF"].seconds / seconds, round(megabytes)


def scaling_rows(corpora, folder):
    lines = corpora.sample(10 * WORDS, 1)
    large, sentence = (
        write_lines(folder / "large", lines),
        write_lines(folder / "sentence", [max(lines[:20], key=len)]),
    )
    one, two = side_by_side({n: ([*SEGMENT, "--jobs", n], large) for n in (1, 2)}, 1).values()
    yield (
        "`--jobs 2` against one job, on ten times the words",
        f"{one.seconds / two.seconds:.2f} times as fast",
    )
    yield "peak memory of one job there", f"{one.megabytes:.0f} MB"
    imports = [sys.executable, "-c", "import kenlm, regex, sentencepiece"]
    ours, bare = side_by_side({"ours": (SEGMENT, sentence), "bare": (imports, sentence)}, 10).values()
    yield (
        "one sentence, start to exit",
        f"{ours.seconds:.2f} s, {ours.seconds / bare.seconds:.1f} times the imports",
    )
    joined = " ".join(lines[len(lines) // 2 :])  # the corpus is sorted, and begins with fragments
    for size, name in product((2, 4), ("text", "jsonl")):
        path = write_lines(folder / "line", [joined[: size * 1_000_000]])
        used = cost([*SEGMENT, "--format", name], path)
        yield f"a line of {size} million characters, `{name}`", f"{used.megabytes:.0f} MB"
    letters = "".join(filter(str.isalpha, joined[:1_000_000]))
    for kind in ("typed", "unspaced"):
        paths = (write_lines(folder / "line", [letters[:size]]) for size in (0, 20_000, 200_000))
        empty, short, long = (
            min(cost([*SEGMENT, "--input", kind], path) for _ in range(ROUNDS)) for path in paths
        )
        ratio = (long.seconds - empty.seconds) / (short.seconds - empty.seconds)
        yield (
            f"a line of 200,000 letters, `{kind}`",
            f"{ratio:.1f} times one of 20,000, {long.megabytes:.0f} MB",
        )


def main(corpora, folder):
    peers.train_crf(corpora.gold, folder / "crf")
    peers.write_symspell_dictionary(folder / "symspell")
    others = {
        name: [sys.executable, peers.__file__, name.lower(), folder / name.lower()]
        for name in ("CRF", "SymSpell")
    }
    print_table(["set", "figure", "wordseg-lm", *others], accuracy_rows(corpora, others))
    print_table(["figure", "measured"], level_rows(corpora))
    print_table(["set", "run", "WER", "CER", "right words broken, %"], mending.accuracy_rows(corpora, folder))
    print_table(["input", "band", "changes", "mean confidence", "right"], confidence.rows(corpora))
    print_table(["run", "words a second", "times the CRF", "peak MB"], speed_rows(corpora, others, folder))
    print_table(["figure", "measured"], scaling_rows(corpora, folder))
    print_table(["run", "seconds", "peak MB"], mending.speed_rows(corpora, folder))


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as temporary:
        main(Corpora(sys.argv[1]), Path(temporary))
