"""Turning the rows of a table into decisions, and naming each row that cannot be used as it stands."""

import os
import re
from collections.abc import Iterable
from contextlib import closing
from functools import lru_cache
from typing import Any

from wordseg_lm.decisions import ANY, Conflict, Decisions, Rule, house_style, structural_character, tidied
from wordseg_lm.errors import ArgumentError, InputError, warn
from wordseg_lm.files.source import Source
from wordseg_lm.review.cells import from_text
from wordseg_lm.review.sheets import BLANK, records
from wordseg_lm.script.letters import LETTER_EXTRAS, ZWNJ, word_key
from wordseg_lm.script.phrases import spelling_key

_ANSWERS = dict.fromkeys(("yes", "y", "true", "1", "ہاں"), True) | dict.fromkeys(
    ("no", "n", "false", "0", "نہیں"), False
)
_LAYOUT = re.compile("[\t\r\n]")
_BASE = re.compile(rf"[^\s{LETTER_EXTRAS}{ZWNJ}]")  # what a diacritic can stand on
_MOST_WARNINGS = 20  # for one table
_UNANSWERED = "is not used, since it has no answer; write yes or no under accept"
_DROPPED = "is not used, since row {} contradicts it; delete one of them"
_CHAINED = "row {} changes its new words again, and is obeyed; make them agree"
_DISAGREES = "row {} decides the same old words otherwise; delete one of them"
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
    if not accept and new == old:  # the user has also put the old words back
        new = ANY
    return Rule(old, new, accept, accept and is_own_rule(cells))


def _why_unusable(rule: Rule) -> str:
    if _LAYOUT.search(rule.old):
        return "its old words have a tab or a line end, and no change goes across one; take it out"
    if rule.accept and (char := structural_character(rule.old, rule.new)):
        return f"its new words bring in {char!r}, which could break a file; take it out"
    if rule.everywhere and not (_BASE.search(rule.old) and _BASE.search(rule.new)):
        return "its old or new words have no letter; give whole words"
    return ""


def _disagree(rule: Rule, other: Rule) -> bool:
    """Say whether two rows with the same old words conflict. `house_style` finds that of two rules."""
    is_same_change = spelling_key(rule.new) == spelling_key(other.new)
    if rule.accept and other.accept:
        return not is_same_change and not (rule.everywhere and other.everywhere)
    return rule.accept != other.accept and (is_same_change or ANY in (rule.new, other.new))


class _Table:
    """The usable rules of one file, each with its row's number, and what is wrong with its rows."""

    def __init__(self, source: Source) -> None:
        self._name, self.rows, self._faults = source.name, dict[Rule, int](), list[tuple[int, str]]()
        self._answers: dict[tuple[str, str], tuple[bool, int]] = {}
        self._by_old = dict[str, list[Rule]]()
        self._first_counted = 0  # of the accepted rows with a count, in a table that the user laid out
        self._has_rows = False
        for number, cells in records(source):
            self._has_rows |= bool(cells["old"])
            try:
                self._add(number, cells)
            except InputError as error:
                raise InputError(f"{source.name}, row {number}: {error}") from None

    def _add(self, number: int, cells: dict[str, str]) -> None:
        if not cells["accept"].strip(BLANK):
            if cells["old"].strip(BLANK) and is_own_rule(cells):
                self._faults.append((number, _UNANSWERED))
            return
        rule = _rule(cells)
        accept, earlier = self._answers.setdefault(rule[:2], (rule.accept, number))
        if accept != rule.accept:
            raise InputError(f"row {earlier} has the other answer to this change; delete one of them")
        if reason := _why_unusable(rule):
            self._faults.append((number, f"is not used, since {reason}"))
            return
        alike = self._by_old.setdefault(spelling_key(rule.old), [])
        if other := next((other for other in alike if _disagree(rule, other)), None):
            self._faults.append((number, _DISAGREES.format(self.rows[other])))
        if rule not in self.rows:
            alike.append(rule)
        self.rows[rule] = number
        if rule.accept and not (rule.everywhere or self._first_counted or "confidence" in cells):
            self._first_counted = number

    def warnings(self, conflicts: Iterable[Conflict]) -> list[str]:
        """Name the faulty rows, and those of the conflicts that lie within this table."""
        faults = self._faults + [(self._first_counted, _COUNTED)] * bool(self._first_counted)
        for rule, other, is_dropped in conflicts:
            if rule in self.rows and other in self.rows:
                faults.append(
                    (self.rows[rule], (_DROPPED if is_dropped else _CHAINED).format(self.rows[other]))
                )
        if self._has_rows and not (self.rows or faults):
            return [f"{self._name}: has no answers; write yes or no under accept, and save it"]
        named = [f"{self._name}, row {number}: {fault}" for number, fault in sorted(faults)[:_MOST_WARNINGS]]
        rest = len(faults) - len(named)
        return named + [f"{self._name}: {rest:,} more of its rows cannot be used as they stand"] * (rest > 0)


def read_rules(data: bytes, name: str) -> tuple[list[Rule], list[str]]:
    """Return the rules of a table in memory, and a warning for each row that cannot be used as it stands."""
    with closing(Source(name, iter([data]))) as source:
        table = _Table(source)
    return list(table.rows), table.warnings(house_style(table.rows)[1])


def read_decisions(paths: Iterable[str]) -> Decisions:
    """Read some tables, of which a later one overrules an earlier, and warn of their faulty rows."""
    tables = []
    for path in paths:
        with closing(Source.at(path)) as source:
            tables.append(_Table(source))
    decisions = Decisions.of(rule for table in tables for rule in table.rows)
    for table in tables:
        for warning in table.warnings(decisions.conflicts):
            warn(warning)
    return decisions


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
