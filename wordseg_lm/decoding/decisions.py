"""What a proofreader has said of each change."""

import re
import unicodedata
from collections.abc import Iterable, Iterator, Mapping

from wordseg_lm.script.edits import Edit, WordChange, word_changes
from wordseg_lm.script.letters import MARKS, ZWNJ

ANY = ""  # as the new words of a change that is refused, whatever they are
_SPACING = re.compile(f"[ {ZWNJ}]*")
_WORD = re.compile(rf"[\w{MARKS}]+")
_LONGEST_PART = 8  # edits of a longer change that one decision can cover


def _key(text: str) -> str:
    return unicodedata.normalize("NFC", text.replace("\xa0", " ").strip())


class Decisions:
    """`answers` says whether to make each change, by its old and its new words.

    An accepted change is made where the model proposes it. One of `everywhere` is made wherever its old words
    occur, if it changes only their spacing.
    """

    def __init__(
        self, answers: Mapping[tuple[str, str], bool], everywhere: Iterable[tuple[str, str]] = ()
    ) -> None:
        self._answers = {(_key(old), _key(new)): answer for (old, new), answer in answers.items()}
        self._by_first_word: dict[str, list[tuple[str, str]]] = {}
        for old, new in sorted(everywhere, key=lambda pair: (-len(pair[0]), pair)):
            if _SPACING.sub("", old) == _SPACING.sub("", new) and (first := _WORD.match(old)):
                self._by_first_word.setdefault(first[0], []).append((old, new))

    def _answer(self, text: str, change: WordChange) -> bool | None:
        old, new = map(_key, change.texts(text))
        return self._answers.get((old, new), self._answers.get((old, ANY)))

    def on(self, text: str, edits: Iterable[Edit]) -> dict[tuple[int, int], bool]:
        """The answer for the span of each edit that has one. A part of a longer change may have its own."""
        found: dict[tuple[int, int], bool] = {}
        for change in word_changes(text, edits):
            whole = self._answer(text, change)
            for part in [change] if whole is not None else _parts(change):
                if (answer := self._answer(text, part)) is not None:
                    found |= {edit[:2]: answer and found.get(edit[:2], True) for edit in part.edits}
        return found

    def demanded(self, text: str) -> Iterator[Edit]:
        """What each gap of the old words must become, for the changes that are made everywhere."""
        done = 0
        for word in _WORD.finditer(text) if self._by_first_word else ():
            start = word.start()
            for old, new in self._by_first_word.get(word[0], ()) if start >= done else ():
                if text.startswith(old, start) and not _WORD.match(text, start + len(old)):
                    for before, after in list(zip(_gaps(old), _gaps(new)))[:-1]:
                        yield start + before.start(1), start + before.end(1), after[1]
                    done = start + len(old)
                    break


def _gaps(text: str) -> Iterator[re.Match[str]]:
    return re.finditer(f"[^ {ZWNJ}]([ {ZWNJ}]*)", text)


def _parts(change: WordChange) -> Iterator[WordChange]:
    """Each run of its edits, with the letters as far as the edits on either side."""
    starts = [change.start, *(end for _, end, _ in change.edits)]
    ends = [*(start for start, _, _ in change.edits), change.end]
    for first in range(len(change.edits)):
        for last in range(first + 1, min(first + _LONGEST_PART, len(change.edits)) + 1):
            yield WordChange(starts[first], ends[last], change.edits[first:last])
