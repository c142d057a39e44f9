"""Gold sentences, and the inputs that go with them."""

from typing import NamedTuple

from wordseg_lm.errors import InputError
from wordseg_lm.evaluation.words import Words
from wordseg_lm.reading.sources import display_name, read_lines
from wordseg_lm.script.letters import ZWNJ
from wordseg_lm.script.ligatures import ligatures


class Example(NamedTuple):
    input: str
    gold: str


def _derived(gold: str, kind: str) -> str:
    if kind == "ligatures":
        return " ".join(ligatures(gold))
    return gold.replace(ZWNJ, "").replace(" ", "") if kind == "unspaced" else gold.replace(ZWNJ, " ")


def _likely_kind(examples: list[Example]) -> str:
    if sum(Words(text).letters != Words(gold).letters for text, gold in examples) > 0.1 * len(examples):
        return "ocr"
    if all(" " not in text for text, _ in examples):
        return "unspaced"
    tokens = [token for text, _ in examples for token in text.split()]
    return (
        "ligatures" if sum(len(ligatures(token)) > 1 for token in tokens) <= 0.01 * len(tokens) else "typed"
    )


def read_examples(path: str, encoding: str | None, kind: str | None) -> tuple[list[Example], str]:
    """Lines are gold sentences, or an input and its gold with a tab between. Also gives the input kind."""
    rows = [
        (n, line.rstrip().split("\t")) for n, line in enumerate(read_lines(path, encoding), 1) if line.strip()
    ]
    if not any(Words(fields[-1]).ends for _, fields in rows):
        raise InputError(f"{display_name(path)}: has no sentences; give segmented ones, one on each line")
    columns = min(2, len(rows[0][1]))
    for number, fields in rows:
        if len(fields) != columns:
            raise InputError(
                f"{display_name(path)}, line {number}: has {len(fields) - 1} tabs; "
                "give either a gold sentence on every line, or an input, one tab and its gold"
            )
    if columns == 1:
        return [
            Example(_derived(gold, kind or "ligatures"), gold) for _, (gold,) in rows
        ], kind or "ligatures"
    examples = [Example(*fields) for _, fields in rows]
    return examples, kind or _likely_kind(examples)
