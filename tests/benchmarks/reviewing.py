"""What a table of decisions costs, with few rules and with many, and that the views take linear time."""

import itertools
import resource
import sys
import tempfile
from pathlib import Path

import docx

from tests.benchmarks.corpora import Corpora, write_lines
from tests.benchmarks.running import WORDSEG, cost, print_table

WORDS = 500_000
SLIP = "وہ گھرسے آیا۔ "


def cpu_seconds(*arguments):
    before = resource.getrusage(resource.RUSAGE_CHILDREN)
    cost([WORDSEG, "segment", "--level", "written", *arguments])
    after = resource.getrusage(resource.RUSAGE_CHILDREN)
    return after.ru_utime + after.ru_stime - before.ru_utime - before.ru_stime


def house_style(lines, size):
    """Rules that join pairs of the text's own commonest words, so that many begin alike and few match."""
    words = list(dict.fromkeys(word for line in lines for word in line.split() if word.isalpha()))
    pairs = ((first, second) for second in reversed(words) for first in words[:100])
    return ["old\tnew\taccept", *(f"{a} {b}\t{a}{b}\tyes" for a, b in itertools.islice(pairs, size))]


def rule_costs(corpora, folder):
    lines = corpora.sample(WORDS, 3)
    text, empty = write_lines(folder / "text.txt", lines), write_lines(folder / "empty.txt", [])
    for size in (0, 10, 100_000):
        rules = ["--decisions", write_lines(folder / "rules.tsv", house_style(lines, size))] if size else []
        start = cpu_seconds(empty, *rules)
        yield f"{size:,}", start, cpu_seconds(text, *rules) - start


def view_costs(folder):
    for slips in (10_000, 40_000):
        line, document = write_lines(folder / "line.txt", [SLIP * slips]), docx.Document()
        paragraph = document.add_paragraph()
        for _ in range(slips):
            paragraph.add_run(SLIP)
        document.save(word_file := folder / "paragraph.docx")
        yield (
            f"{slips:,}",
            cpu_seconds(line, "--format", "changes"),
            cpu_seconds(word_file, "--format", "changes"),
            cpu_seconds(word_file, "--track-changes", "-o", folder / "tracked.docx"),
        )


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as temporary:
        costs = rule_costs(Corpora(sys.argv[1]), Path(temporary))
        print_table(["rules", "CPU seconds to start", f"and for {WORDS:,} words"], costs)
        views = ["table of a line", "table of a paragraph", "revisions of a paragraph"]
        print_table(["changes", *views], view_costs(Path(temporary)))
