"""Every span of a line that must stay. They are found once, and later steps see only the frozen gaps."""

import re
from bisect import bisect_left

from wordseg_lm.decoding.context import CHUNK_LENGTH, Context, Protected
from wordseg_lm.decoding.kinds import InputKind
from wordseg_lm.decoding.line import FOREIGN, LITERAL, WHOLE, Gap, Line
from wordseg_lm.decoding.protecting.direction import reversal, swapped_words
from wordseg_lm.decoding.protecting.languages import Languages
from wordseg_lm.decoding.protecting.letter_lists import letter_lists
from wordseg_lm.decoding.protecting.literals import SIGN, early_diacritics, literals
from wordseg_lm.decoding.reading import Reader
from wordseg_lm.model.model import Model
from wordseg_lm.script.letters import WORD_PATTERN, word_key

_WORD = re.compile(WORD_PATTERN)
_PRESENTATION = re.compile("[\ufb50-\ufbff\ufe70-\ufefc]")
_CHUNK = re.compile(rf"(?s).{{1,{CHUNK_LENGTH}}}\S{{0,100}}")  # of a long line


class Protector:
    def __init__(self, model: Model, kind: InputKind, reader: Reader, languages: Languages) -> None:
        self._model, self._own = model, model.own.words
        self._kind, self._reader, self._languages = kind, reader, languages

    def read(self, context: Context) -> Line:
        """A whole line, protected."""
        line = self._reader.read(context.line, context)
        context.spans = self.spans(context.line, line if len(context.line) <= CHUNK_LENGTH else None)
        if context.spans:
            freeze(line)
        return line

    def spans(self, text: str, line: Line | None) -> list[Protected]:
        """In the order of their starts. `line` is all of the text, unless that is too long for one."""
        kind, found = self._kind, []
        if kind.in_ligatures:  # a path or a word is in pieces there
            return []
        odd_text = text if line is None else line.odd_text
        if odd_text and SIGN.search(odd_text):
            found += [Protected(*span, LITERAL) for span in literals(text)]
        if odd_text and kind.has_spacing:
            found += (Protected(*span, WHOLE) for span in early_diacritics(text))
        if self._own and kind.has_spacing:
            words = (word for word in _WORD.finditer(text) if word_key(word[0]) in self._own)
            found += (Protected(*word.span(), WHOLE) for word in words)
        if kind.is_judged and line is not None:
            found += self._in_typed(line, 0)
        elif kind.is_judged:
            for part in _CHUNK.finditer(text):
                found += self._in_typed(self._reader.read(part[0]), part.start())
        elif kind.has_spacing:  # all of a noisy scan is strange, so only text in visual order can be told
            found += [Protected(0, len(text), FOREIGN)] if reversal(self._model, text) else []
            found += (Protected(*span, LITERAL) for span in letter_lists(text))
            found += (Protected(*span, LITERAL) for span in swapped_words(self._model, text))
        found.sort()
        return found

    def _in_typed(self, line: Line, base: int) -> list[Protected]:
        runs, has_forms = self._languages.foreign(line), line.odd_text and _PRESENTATION.search(line.odd_text)
        if not runs and not has_forms:
            return []
        is_suspect = has_forms or 2 * sum(b - a for a, b in runs) > len(line.letters)
        if is_suspect and reversal(self._model, line.text, of_words=False):
            return [Protected(base, base + len(line.text), FOREIGN)]
        return [Protected(base + line.starts()[a], base + line.starts()[b], FOREIGN) for a, b in runs]


def freeze(line: Line, is_canonical: bool = False) -> None:
    """Freeze the gaps inside each span, and at a literal's edges.

    The canonical form depends on the letters alone, so it applies to a quotation in another language too.
    """
    offsets, gaps, protection = line.offsets(), line.gaps, bytearray(len(line.letters))
    for start, end, reason in line.context.spans:
        first = bisect_left(offsets, start - line.base)
        last = min(bisect_left(offsets, end - line.base), len(protection))
        protection[first:last] = [old if old > reason else reason for old in protection[first:last]]
        inside = slice(first, last + 1) if reason == LITERAL else slice(first + 1, last)
        if not (is_canonical and reason == FOREIGN):
            gaps[inside] = map(Gap.frozen, gaps[inside])
    line.protection = bytes(protection)
