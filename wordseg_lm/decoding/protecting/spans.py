"""Finds every span of a line that must not change, and freezes its gaps. Later steps see only the gaps."""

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
from wordseg_lm.script.letters import FINAL_DIACRITICS, WORD_PATTERN, word_key

_WORD = re.compile(WORD_PATTERN)
_FINAL_DIACRITIC = re.compile(f"[{FINAL_DIACRITICS}]")
_PRESENTATION = re.compile("[\ufb50-\ufbff\ufe70-\ufefc]")
_CHUNK = re.compile(rf"(?s).{{1,{CHUNK_LENGTH}}}\S{{0,100}}")  # of a long line


class Protector:
    """Finds the protected spans of one kind of input: literals, a user's words and foreign passages."""

    def __init__(self, model: Model, kind: InputKind, reader: Reader, languages: Languages) -> None:
        self._model, self._user_words = model, model.own.words
        self._kind, self._reader, self._languages = kind, reader, languages

    def read(self, context: Context) -> Line:
        """Read a whole line, and freeze its protected spans."""
        line = self._reader.read(context.line, context)
        context.spans = self.spans(context.line, line if len(context.line) <= CHUNK_LENGTH else None)
        if context.spans:
            freeze(line)
        return line

    def spans(self, text: str, line: Line | None) -> list[Protected]:
        """Return a text's protected spans in order. `line` is the text as read, or None if it is too long."""
        kind, spans = self._kind, []
        if kind.in_ligatures:  # a path or a word is in pieces there
            return []
        unusual_text = text if line is None else line.unusual_text
        if unusual_text and SIGN.search(unusual_text):
            spans += [Protected(*span, LITERAL) for span in literals(text)]
        if unusual_text and kind.has_spacing and _FINAL_DIACRITIC.search(unusual_text):
            spans += (Protected(*span, WHOLE) for span in early_diacritics(text))
        if self._user_words and kind.has_spacing:
            words = (word for word in _WORD.finditer(text) if word_key(word[0]) in self._user_words)
            spans += (Protected(*word.span(), WHOLE) for word in words)
        if kind.is_judged and line is not None:
            spans += self._in_typed(line, 0)
        elif kind.is_judged:
            for part in _CHUNK.finditer(text):
                spans += self._in_typed(self._reader.read(part[0]), part.start())
        elif kind.has_spacing:  # all of a noisy scan looks foreign, so only visual order can be detected
            spans += [Protected(0, len(text), FOREIGN)] if reversal(self._model, text) else []
            spans += (Protected(*span, LITERAL) for span in letter_lists(text))
            spans += (Protected(*span, LITERAL) for span in swapped_words(self._model, text))
        spans.sort()
        return spans

    def _in_typed(self, line: Line, base: int) -> list[Protected]:
        """Return the foreign or reversed spans of a typed line, which starts at the offset `base`."""
        runs, has_forms = (
            self._languages.foreign(line),
            line.unusual_text and _PRESENTATION.search(line.unusual_text),
        )
        if not runs and not has_forms:
            return []
        is_suspect = has_forms or 2 * sum(last - first for first, last in runs) > len(line.letters)
        if is_suspect and reversal(self._model, line.text, of_words=False):
            return [Protected(base, base + len(line.text), FOREIGN)]
        return [
            Protected(base + line.starts()[first], base + line.starts()[last], FOREIGN)
            for first, last in runs
        ]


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
