"""Replacing spans of a text, and knowing afterwards what was replaced."""

import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import NamedTuple

from wordseg_lm.script.letters import LETTER_EXTRAS, ZWNJ

Edit = tuple[int, int, str]  # a span, and what takes its place
_LETTER = re.compile(f"[^ {ZWNJ}]")
_IN_WORD = re.compile(rf"[\w{LETTER_EXTRAS}{ZWNJ}]*")
_LONGEST_WORD = 100


class Grounds(NamedTuple):
    """Why an edit is made."""

    confidence: float = 1.0
    is_decided: bool = False  # the user accepted it, or a rule of the user's asks for it


def edited(source: str, edits: Iterable[Edit], start: int = 0, end: int | None = None) -> str:
    """Return `source[start:end]` with some edits made."""
    pieces = []
    for first, last, text in sorted(edits, key=lambda edit: edit[:2]):
        pieces += [source[start:first], text]
        start = last
    return "".join([*pieces, source[start:end]])


def changes_letters(source: str, edit: Edit) -> bool:
    """Say whether an edit does more than add or remove spaces and ZWNJ."""
    start, end, new = edit
    return bool((source[start:end] + new).strip(" " + ZWNJ))


def _shared_length(first: str, second: str) -> int:
    differences = (index for index, (one, other) in enumerate(zip(first, second)) if one != other)
    return next(differences, min(len(first), len(second)))


def trimmed(source: str, edit: Edit) -> Edit:
    """Return an edit without the characters at either end that it leaves as they are."""
    start, end, new = edit
    same = _shared_length(source[start:end], new)
    start, new = start + same, new[same:]
    same = _shared_length(source[start:end][::-1], new[::-1])
    return start, end - same, new[: len(new) - same]


class Repair(str):
    """A repaired text, which knows the text that it was and the edits that made it."""

    old: str
    edits: Sequence[Edit]
    grounds: Mapping[Edit, Grounds]  # for each edit, if they were asked for

    @classmethod
    def of(cls, old: str, edits: Sequence[Edit], grounds: Mapping[Edit, Grounds] | None = None) -> str:
        """Apply edits that are in order. With none, return the text itself."""
        if not edits:
            return old
        repair = cls(edited(old, edits))
        repair.old, repair.edits, repair.grounds = old, edits, grounds or {}
        return repair


def grounds_of(repair: str) -> Mapping[Edit, Grounds]:
    return repair.grounds if isinstance(repair, Repair) else {}


def with_only(old: str, new: str, edits: Sequence[Edit]) -> str:
    """Return a repair with some of its edits."""
    return new if len(edits) == len(edits_of(old, new)) else Repair.of(old, edits, grounds_of(new))


def edits_of(old: str, new: str) -> Sequence[Edit]:
    """Return the edits that a `Repair` knows. Any other text replaces the old one whole."""
    if isinstance(new, Repair) and new.old == old:
        return new.edits
    return [] if new == old else [(0, len(old), new)]


def origins(old: str, new: str) -> dict[int, int]:
    """Map the offset of each letter of a repair to its old offset. New letters share the old ones out."""
    offsets, done, shift = dict[int, int](), 0, 0
    for start, end, text in [*edits_of(old, new), (len(old), len(old), "")]:
        offsets.update(
            (letter.start() + shift, letter.start()) for letter in _LETTER.finditer(old, done, start)
        )
        before = [letter.start() for letter in _LETTER.finditer(old, start, end)]
        after = [start + shift + letter.start() for letter in _LETTER.finditer(text)] if before else []
        step = (len(before) - 1) / max(1, len(after) - 1)
        offsets.update((place, before[round(index * step)]) for index, place in enumerate(after))
        done, shift = end, shift + len(text) - (end - start)
    return offsets


class WordChange(NamedTuple):
    """Some edits with the words round them, which is what a reader sees as one change."""

    start: int
    end: int
    edits: list[Edit]

    def texts(self, source: str) -> tuple[str, str]:
        """Return the old words and the new."""
        return source[self.start : self.end], edited(source, self.edits, self.start, self.end)


def _reach(text: str) -> int:
    """Count the characters of a text that belong to a change beside it: a word, or else one symbol."""
    word = _IN_WORD.match(text)
    return (word and word.end()) or len(text[:1].strip())


def word_changes(source: str, edits: Iterable[Edit]) -> Iterator[WordChange]:
    """Widen edits, which are in order, to whole words. Those that share a word become one change."""
    change = None
    for edit in edits:
        start, end, _ = edit
        before, after = source[max(0, start - _LONGEST_WORD) : start][::-1], source[end : end + _LONGEST_WORD]
        if changes_letters(source, edit):  # punctuation is no part of such a change
            before, after = (word[0] if (word := _IN_WORD.match(side)) else "" for side in (before, after))
        start, end = start - _reach(before), end + _reach(after)
        if change and start < change.end:
            change.edits.append(edit)
            change = change._replace(end=max(end, change.end))
        else:
            yield from [change] if change else []
            change = WordChange(start, end, [edit])
    yield from [change] if change else []
