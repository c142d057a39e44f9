"""Turning the rows of a table into decisions, and naming each row that cannot be used as it stands."""

import os
from collections.abc import Iterable
from contextlib import closing
from functools import lru_cache
from typing import Any

from wordseg_lm.decisions import ANY, Decisions, Rule, house_style, structural_character, tidied
from wordseg_lm.errors import ArgumentError, InputError, warn
from wordseg_lm.files.source import Source
from wordseg_lm.review.cells import from_text
from wordseg_lm.review.sheets import BLANK, records
from wordseg_lm.script.letters import word_key
from wordseg_lm.script.phrases import letter_key

_ANSWERS = dict.fromkeys(("yes", "y", "true", "1", "ہاں"), True) | dict.fromkeys(
    ("no", "n", "false", "0", "نہیں"), False
)
_MOST_WARNINGS = 20  # for one table
_COUNTED = (
    "has a count, so it is taken for an answer to a proposed change; "
    "to make it a rule that holds everywhere, clear the count"
)


def answer_of(cell: str) -> bool | None:
    """Return what a cell under `accept` says, or None if that is neither yes nor no."""
    cell = cell.strip(BLANK).casefold()
    return _ANSWERS[cell] if cell in _ANSWERS else _ANSWERS.get(word_key(cell))


def is_own_rule(cells: dict[str, str]) -> bool:
    """Say whether the user wrote a row, which then lacks a figure that `--format changes` fills in."""
    return not (cells.get("count", "").strip() and cells.get("confidence", "absent").strip())


def _rule(cells: dict[str, str]) -> Rule:
    """Read a row that has an answer. An error here does not yet name the row."""
    accept = answer_of(cells["accept"])
    old, new = tidied(from_text(cells["old"])), tidied(from_text(cells["new"]))
    if accept is None:
        raise InputError(
            f"accept is {cells['accept'].strip(BLANK)[:20]!r}; write yes or no, or leave it empty"
        )
    if not old or (accept and new == ANY):
        raise InputError(f"has no {'new' if old else 'old'} words; fill them in")
    if "??" in old:
        raise InputError("its Urdu was lost in saving; save it as UTF-8, or as .xlsx")
    return Rule(old, new, accept, accept and is_own_rule(cells))


def _why_unusable(rule: Rule) -> str:
    if not rule.old.isprintable() and any(char in rule.old for char in "\t\r\n"):
        return "its old words have a tab or a line end, and no change goes across one; take it out"
    if rule.accept and (char := structural_character(rule.old, rule.new)):
        return f"its new words bring in {char!r}, which could break a file; take it out"
    if rule.everywhere and not (letter_key(rule.old) and letter_key(rule.new)):
        return "its old or new words have no letter; give whole words"
    return ""


def _conflicts(rows: dict[Rule, int]) -> Iterable[tuple[int, str]]:
    for rule, other, is_dropped in house_style(rows)[1]:
        if is_dropped:
            yield rows[rule], f"is not used, since row {rows[other]} contradicts it; delete one of them"
        else:
            yield rows[rule], f"row {rows[other]} changes its new words again, and is obeyed; make them agree"


def _read(source: Source) -> tuple[list[Rule], list[str]]:
    rows: dict[Rule, int] = {}  # the number of each
    answers: dict[tuple[str, str], tuple[bool, int]] = {}
    problems, counted_by_user = list[tuple[int, str]](), list[int]()
    for number, cells in records(source):
        if not cells["accept"].strip(BLANK):
            if cells["old"].strip(BLANK) and is_own_rule(cells):
                problems.append((number, "is not used, since it has no answer; write yes or no under accept"))
            continue
        try:
            rule = _rule(cells)
            accept, earlier = answers.setdefault(rule[:2], (rule.accept, number))
            if accept != rule.accept:
                raise InputError(f"row {earlier} has the other answer to this change; delete one of them")
        except InputError as error:
            raise InputError(f"{source.name}, row {number}: {error}") from None
        if reason := _why_unusable(rule):
            problems.append((number, f"is not used, since {reason}"))
            continue
        rows.pop(rule, None)
        rows[rule] = number
        if rule.accept and not rule.everywhere and "confidence" not in cells:
            counted_by_user.append(number)
    problems += [*_conflicts(rows), *((number, _COUNTED) for number in counted_by_user[:1])]
    warnings = [f"{source.name}, row {number}: {text}" for number, text in sorted(problems)[:_MOST_WARNINGS]]
    if len(problems) > _MOST_WARNINGS:
        warnings.append(f"{source.name}: {len(problems) - _MOST_WARNINGS:,} more rows have such faults")
    return list(rows), warnings


def read_rules(data: bytes, name: str) -> tuple[list[Rule], list[str]]:
    """Return the rules of a table in memory, and a warning for each row that cannot be used as it stands."""
    with closing(Source(name, iter([data]))) as source:
        return _read(source)


def read_decisions(paths: Iterable[str]) -> Decisions:
    """Read some tables, of which a later one overrules an earlier, and warn of their faulty rows."""
    rules = []
    for path in paths:
        with closing(Source.at(path)) as source:
            own_rules, warnings = _read(source)
        rules += own_rules
        for warning in warnings:
            warn(warning)
    return Decisions.of(rules)


@lru_cache(8)
def _cached_decisions(paths_and_times: tuple[tuple[str, int], ...]) -> Decisions:
    return read_decisions(path for path, _ in paths_and_times)


def given_decisions(given: object) -> Decisions | None:
    """Read the Python option `decisions`: a path, or a list of them. A file that changes is read again."""
    if given is None or isinstance(given, Decisions):
        return given
    paths: list[Any] = list(given) if isinstance(given, list | tuple) else [given]
    if not all(isinstance(path, str | os.PathLike) for path in paths):
        raise ArgumentError(
            f"decisions is of type {type(given).__name__}; give a table's path, or a list of paths"
        )
    return _cached_decisions(
        tuple(
            (os.path.abspath(path), os.stat(path).st_mtime_ns if os.path.exists(path) else 0)
            for path in paths
        )
    )
