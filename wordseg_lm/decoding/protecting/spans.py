"""Every span of a line that must stay. They are found once, and later steps see only the frozen gaps."""

import re
from bisect import bisect_left

from wordseg_lm.decoding.kinds import InputKind
from wordseg_lm.decoding.line import FOREIGN, LITERAL, WHOLE, Line, Protected
from wordseg_lm.decoding.protecting.direction import reversal, swapped_words
from wordseg_lm.decoding.protecting.languages import Languages
from wordseg_lm.decoding.protecting.literals import SIGN, literals
from wordseg_lm.decoding.reading import Reader
from wordseg_lm.model.model import Model
from wordseg_lm.script.letters import LETTERS, MARKS, word_key

_WORD = re.compile(f"[{LETTERS}][{LETTERS}{MARKS}]*")
_PRESENTATION = re.compile("[\ufb50-\ufbff\ufe70-\ufefc]")
_PART = re.compile(r"(?s).{1,3000}\S{0,100}")  # of a long line


class Protector:
    def __init__(self, model: Model, kind: InputKind, reader: Reader, languages: Languages) -> None:
        self._model, self._own = model, model.own.words
        self._kind, self._reader, self._languages = kind, reader, languages

    def spans(self, text: str, line: Line | None) -> list[Protected]:
        """In the order of their starts. `line` is all of the text, unless that is too long for one."""
        if self._kind.in_ligatures:  # a path or a word is in pieces there
            return []
        odd_text = text if line is None else line.odd_text
        found = (
            [Protected(*span, LITERAL) for span in literals(text)]
            if odd_text and SIGN.search(odd_text)
            else []
        )
        if not self._kind.has_spacing:
            return found
        if self._own:
            words = (word for word in _WORD.finditer(text) if word_key(word[0]) in self._own)
            found += (Protected(*word.span(), WHOLE) for word in words)
        if not self._kind.is_judged:
            # All of a noisy scan is strange, so only text in visual order can be told.
            found += [Protected(0, len(text), FOREIGN)] if reversal(self._model, text) else []
            found += (Protected(*span, LITERAL) for span in swapped_words(self._model, text))
        elif line is not None:
            found += self._in_typed(line, 0)
        else:
            for part in _PART.finditer(text):
                found += self._in_typed(self._reader.read(part[0]), part.start())
        found.sort()
        return found

    def _in_typed(self, line: Line, base: int) -> list[Protected]:
        runs, has_forms = self._languages.foreign(line), line.odd_text and _PRESENTATION.search(line.odd_text)
        if not runs and not has_forms:
            return []
        is_suspect = has_forms or 2 * sum(b - a for a, b in runs) > len(line.letters)
        if is_suspect and reversal(self._model, line.text) in ("letters", "ligatures"):
            return [Protected(base, base + len(line.text), FOREIGN)]
        return [Protected(base + line.starts()[a], base + line.starts()[b], FOREIGN) for a, b in runs]


def freeze(line: Line) -> None:
    """Freeze the gaps inside each span, and at a literal's edges."""
    offsets, protection = line.offsets(), bytearray(len(line.letters))
    for start, end, reason in line.spans:
        first = bisect_left(offsets, start - line.base)
        last = min(bisect_left(offsets, end - line.base), len(protection))
        protection[first:last] = [max(old, reason) for old in protection[first:last]]
        for index in range(first, last + 1) if reason == LITERAL else range(first + 1, last):
            line.gaps[index] = line.gaps[index].frozen()
    line.protection = bytes(protection)
