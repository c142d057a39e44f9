"""The word error rate of a recogniser's transcripts, as usual and with spacing aside."""

import re
from collections.abc import Iterable, Iterator
from itertools import zip_longest

from rapidfuzz.distance import Levenshtein

from wordseg_lm.errors import InputError, warn
from wordseg_lm.evaluation.words import edit_distance
from wordseg_lm.files.sources import display_name, read_lines
from wordseg_lm.script.letters import ZWNJ

_ID = re.compile(r"(?=\S*[0-9])(?=\S*[A-Za-z_-])[!-~]+(?!\S)")  # such as utt7 or 1272-128104-0000
_ANCHOR = 6  # so many right words in a row are taken to be aligned, which keeps a long transcript quick


def _words(text: str) -> list[str]:
    """As jiwer splits by default."""
    return list(filter(None, re.sub(r"\s\s+", " ", text).strip().split(" ")))


def _same_letters(wanted: list[str], found: list[str], row: int, column: int) -> tuple[int, int] | None:
    """The ends of the shortest runs of words, from these two, that differ only in their spacing."""
    left, right, row, column = wanted[row], found[column], row + 1, column + 1
    while left != right:
        if right.startswith(left) and row < len(wanted):
            left, right, row = wanted[row], right[len(left) :], row + 1
        elif left.startswith(right) and column < len(found):
            left, right, column = left[len(right) :], found[column], column + 1
        else:
            return None
    return row, column


def _distance(wanted: list[str], found: list[str]) -> int:
    """Levenshtein's, with one more step that is free: some words for others that have the same letters."""
    free: dict[tuple[int, int], int] = {}
    above: list[int] = []
    for row in range(len(wanted) + 1):
        costs: list[int] = []
        for column in range(len(found) + 1):
            cost = 1 + min(above[column], above[column - 1], costs[-1]) if row and column else row + column
            costs.append(cost := min(cost, free.pop((row, column), cost)))
            if (
                row < len(wanted)
                and column < len(found)
                and (end := _same_letters(wanted, found, row, column))
            ):
                free[end] = min(cost, free.get(end, cost))
        above = costs
    return above[-1]


def errors_but_for_spacing(wanted: list[str], found: list[str]) -> int:
    wanted, found = (" ".join(words).replace(ZWNJ, "").split() for words in (wanted, found))
    if "".join(wanted) == "".join(found):
        return 0
    total = row = column = 0
    for step in Levenshtein.opcodes(wanted, found):
        if step.tag == "equal" and (size := step.src_end - step.src_start) >= _ANCHOR:
            middle, other = step.src_start + size // 2, step.dest_start + size // 2
            total, row, column = total + _distance(wanted[row:middle], found[column:other]), middle, other
    return total + _distance(wanted[row:], found[column:])


def _by_id(path: str, encoding: str | None) -> dict[str, tuple[int, str]]:
    """Kaldi's `text`: an id, white space and the words, if there are any."""
    found: dict[str, tuple[int, str]] = {}
    for number, line in enumerate(read_lines(path, encoding), 1):
        if fields := line.split(None, 1):
            if fields[0] in found:
                raise InputError(
                    f"{display_name(path)}, line {number}: id {fields[0]!r} is there twice; "
                    "remove one, or drop --ids"
                )
            found[fields[0]] = number, "".join(fields[1:])
    return found


def transcripts(
    references: str, hypotheses: str, encoding: str | None, has_ids: bool
) -> Iterator[tuple[str, str]]:
    """Each reference with its hypothesis."""
    names = display_name(references), display_name(hypotheses)
    if not has_ids:
        number = with_ids = 0
        for number, pair in enumerate(
            zip_longest(read_lines(references, encoding), read_lines(hypotheses, encoding)), 1
        ):
            if None in pair:
                short, long = names if pair[0] is None else names[::-1]
                raise InputError(
                    f"{short}: has {number - 1} lines, and {long} has more; "
                    "give a line for each, even an empty one, or use --ids"
                )
            with_ids += all(map(_ID.match, pair))
            yield pair
        if with_ids == number > 0:
            warn(f"{names[0]}: every line seems to start with an id, which is counted as a word; add --ids")
        return
    sides = _by_id(references, encoding), _by_id(hypotheses, encoding)
    for side in (0, 1):
        for key, (number, _) in sides[side].items():
            if key not in sides[1 - side]:
                raise InputError(
                    f"{names[side]}, line {number}: id {key!r} is not in {names[1 - side]}; "
                    "add it there, with no words if none were said"
                )
    yield from ((text, sides[1][key][1]) for key, (_, text) in sides[0].items())


def error_rates(pairs: Iterable[tuple[str, str]], name: str) -> dict[str, float]:
    """In percent of the references' words."""
    size = errors = aside = lines = 0
    for wanted, found in (map(_words, pair) for pair in pairs):
        usual = edit_distance(found, wanted)
        size, lines, errors = size + len(wanted), lines + 1, errors + usual
        aside += usual and min(usual, errors_but_for_spacing(wanted, found))
    if not size:
        raise InputError(f"{name}: has no words; give the right transcripts, one on each line")
    return {
        "WER": round(100 * errors / size, 4),
        "WER, spacing aside": round(100 * aside / size, 4),
        "utterances": lines,
        "words": size,
    }
