"""Reads gold sentences, and reads or makes the inputs that go with them."""

import random
import re
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from wordseg_lm.decoding.context import following
from wordseg_lm.errors import InputError
from wordseg_lm.evaluation.words import Words, edit_distance
from wordseg_lm.files.sources import display_name, read_lines
from wordseg_lm.script.letters import LETTERS, ZWNJ, ends_in_joiner
from wordseg_lm.script.ligatures import ligatures, word_ligatures

_URDU = re.compile(f"[{LETTERS}]")
# How often a careless typist leaves out a space after a non-joiner, and makes any other slip.
_OMISSION, _OTHER_SLIP = 0.05, 0.003


class Example(NamedTuple):
    input: str
    gold: str


def in_context(examples: Iterable[Example]) -> Iterator[tuple[Example, str]]:
    """Yield each example with the input before it, as `segment` would see them in one file."""
    before = ""
    for example in examples:
        yield example, before
        before = following(before, example.input)


def derived(gold: str, kind: str) -> str:
    """Make an input of this kind from a gold sentence."""
    if kind == "ligatures":
        return " ".join(ligatures(gold))
    return gold.replace(ZWNJ, "").replace(" ", "") if kind == "unspaced" else gold.replace(ZWNJ, " ")


def mistyped(gold: str, chance: random.Random) -> str:
    """Make a gold sentence into typed input, with random errors of spacing."""
    pieces = []
    for word in gold.replace(ZWNJ, " ").split():
        if "".join(parts := word_ligatures(word)) != word:  # it has digits, Latin letters or punctuation
            pieces.append(f"{word} ")
            continue
        pieces += [part + " " * (chance.random() < _OTHER_SLIP) for part in parts[:-1]]
        pieces.append(
            parts[-1] + " " * (chance.random() > (_OTHER_SLIP if ends_in_joiner(word) else _OMISSION))
        )
    return "".join(pieces).strip()


def _likely_kind(examples: list[Example]) -> str:
    """Guess the kind of input from how the inputs differ from their gold."""
    if sum(Words(text).letters != Words(gold).letters for text, gold in examples) > 0.1 * len(examples):
        return "ocr"
    if all(" " not in text for text, _ in examples):
        return "unspaced"
    tokens = [token for text, _ in examples for token in text.split()]
    return (
        "ligatures" if sum(len(ligatures(token)) > 1 for token in tokens) <= 0.01 * len(tokens) else "typed"
    )


def _check_rows(name: str, rows: list[tuple[int, list[str]]]) -> None:
    """Refuse a file with no sentences, a header, another separator or uneven rows."""
    with_urdu = [(number, fields) for number, fields in rows if _URDU.search("".join(fields))]
    if not with_urdu:
        raise InputError(f"{name}: has no sentences; give segmented ones, one on each line")
    (first, heading), widths = rows[0], [len(fields) for _, fields in rows[1:]]
    is_title = len(heading) == 1 and len(widths) > 0 and min(widths) > 1
    has_names = len(heading) > 1 and _are_unrelated(*heading[:2])
    if is_title or (
        has_names and not all(_are_unrelated(*fields[:2]) for _, fields in rows[1:9] if len(fields) > 1)
    ):
        raise InputError(
            f"{name}, line {first}: looks like a title or a header, and not a sentence; delete it"
        )
    for separator in ",;" if len(heading) == 1 else "":
        if 2 * sum(_is_pair(fields[0], separator) for _, fields in with_urdu) > len(with_urdu):
            raise InputError(
                f"{name}, line {with_urdu[0][0]}: has {separator!r} between the input and its gold; "
                "save the file with tabs"
            )
    for number, fields in rows:
        if len(fields) != min(2, len(heading)):
            raise InputError(
                f"{name}, line {number}: has {len(fields) - 1} tabs; "
                "give either a gold sentence on every line, or an input, one tab and its gold"
            )


def _are_unrelated(first: str, second: str) -> bool:
    """Tell whether two texts are short, and neither can be a reading of the other."""
    a, b = Words(first).letters, Words(second).letters
    return max(len(first.split()), len(second.split())) <= 3 and 2 * edit_distance(a, b) > max(len(a), len(b))


def _is_pair(line: str, separator: str) -> bool:
    """Tell whether a line is nearly the same text twice, with the separator between."""
    places = [match.start() for match in re.finditer(separator, line)]
    if not places:
        return False
    middle = places[len(places) // 2]
    a, b = Words(line[:middle]).letters, Words(line[middle + 1 :]).letters
    return 2 * edit_distance(a, b) < len(b)


def read_examples(
    path: str, encoding: str | None, kind: str | None, derive: bool = True
) -> tuple[list[Example], str]:
    """Return a file's examples, and their kind of input.

    Each line is a gold sentence, or an input and its gold with a tab between.
    A gold sentence's input is made from it, or is the sentence itself if not `derive`.
    """
    rows = [
        (n, line.rstrip().split("\t")) for n, line in enumerate(read_lines(path, encoding), 1) if line.strip()
    ]
    _check_rows(display_name(path), rows)
    if len(rows[0][1]) == 1:
        kind = kind or "ligatures"
        return [Example(derived(gold, kind) if derive else gold, gold) for _, (gold,) in rows], kind
    examples = [Example(*fields) for _, fields in rows]
    return examples, kind or _likely_kind(examples)
