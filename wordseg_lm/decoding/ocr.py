"""Handles what is particular to OCR output: its noise varies, and its lines are those of the page."""

import re
from collections.abc import Callable
from typing import Any

from wordseg_lm.decoding.context import Context
from wordseg_lm.decoding.line import Line, Mending
from wordseg_lm.decoding.reading import Reader
from wordseg_lm.decoding.search.plain import PlainSearch
from wordseg_lm.memo import Memo
from wordseg_lm.model.model import Model
from wordseg_lm.options import Options
from wordseg_lm.script.letters import WORD_PATTERN, word_key

_TOKEN = re.compile(WORD_PATTERN)
_LOOK_BACK = 500  # characters
_MEASURED_LENGTH = 3000  # characters of a line that are measured
_PSEUDO_COUNT = 5  # words at the prior rate, which are added to those counted
_ENOUGH_WORDS = 60  # words; with fewer, the lines before are counted too
# By length, the log10 probability below which a word is more likely a fragment of a misread one.
_UNLIKELY, _UNLIKELY_IF_LONG = {1: -3.4, 2: -4.2, 3: -5.0, 4: -6.0}, -8.0
_TAIL = 24  # characters of the line before, which hold the two words that a trigram sees
_LINE_END = re.compile(r"\r\n?|\n")
_STOPS = tuple("۔؟?!.")


class ErrorRate:
    """Estimates the share of faulty words in a line and the lines before it, smoothed towards a prior."""

    def __init__(self, count: Callable[[str], tuple[int, int]], prior: float) -> None:
        """Take `count`, which returns how many words of a line are faulty, and how many it has."""
        self._counts, self._prior = Memo(count, 100, _MEASURED_LENGTH), prior

    def measure(self, line: str, context: Context) -> float:
        """Return the share of faulty words near a line."""
        faults, words = self._counts[line[:_MEASURED_LENGTH]]
        if words < _ENOUGH_WORDS:
            for earlier in reversed(context.before(_LOOK_BACK).splitlines()):
                more_faults, more_words = self._counts[earlier]
                faults, words = faults + more_faults, words + more_words
                if words >= _ENOUGH_WORDS:
                    break
        return (faults + self._prior * _PSEUDO_COUNT) / (words + _PSEUDO_COUNT)


def _previous_line_end(context: Context) -> str:
    """Return the end of the line before, or nothing after a blank line or a full stop."""
    lines = _LINE_END.split(context.before(_TAIL))
    tail = (lines[-1] or "".join(lines[-2:-1])).strip()
    return "" if tail.endswith(_STOPS) else tail


class OcrLines:
    """Measures the noise of OCR lines, mends them if asked to, and carries the word model across them."""

    def __init__(self, model: Model, options: Options, reader: Reader, search: PlainSearch) -> None:
        self._model, self._reader, self._search, self._mender = model, reader, search, None
        self._fragments = Memo(self._is_fragment)
        self._spacing_errors, self._letter_errors = (
            ErrorRate(self._count_fragments, 0.2),
            ErrorRate(self._count_misread, 0.1),
        )
        if options.mend:
            from wordseg_lm.decoding.mending.mender import Mender

            self._mender = Mender(model, options.channel, options.beam)

    def _is_fragment(self, token: str) -> bool:
        if len(token) == 1:
            return token not in "وآء"
        return self._model.lexicon.loose_entry(token) <= 0 and not self._model.lexicon.in_dictionary(
            word_key(token)
        )

    def _count_fragments(self, text: str) -> tuple[int, int]:
        """Return how many tokens are not words as they stand, and how many tokens there are."""
        tokens = _TOKEN.findall(text)
        return sum(map(self._fragments.__getitem__, tokens)), len(tokens)

    def _count_misread(self, text: str) -> tuple[int, int]:
        """Return how many words are unknown or unlikely even after respacing, and how many there are."""
        words = [word.text for word in self._search.best(text).words if not word.is_class]
        return sum(map(self._looks_misread, words)), len(words)

    def _looks_misread(self, word: str) -> bool:
        """Return whether a word is unlikely, or is only in the supplement, as garble often is by chance."""
        lexicon = self._model.lexicon
        if lexicon.supplement.find(word) and not lexicon.in_dictionary(word):
            return True
        return lexicon.log_probability(word) < _UNLIKELY.get(len(word), _UNLIKELY_IF_LONG)

    def is_clean(self, context: Context) -> bool:
        """Return whether a line's spacing is good enough to be judged, as a typist's is."""
        return self._spacing_errors.measure(context.line, context) < self._model.weights["ocr.clean_below"]

    def noise(self, line: Line) -> float | None:
        """Return the share of words that look misread, or None if the line is not to be mended."""
        noise = (
            self._letter_errors.measure(line.text, line.context)
            if self._mender and line.text.strip()
            else 0.0
        )
        return noise if self._mender and noise >= self._model.weights["mend.min_noise"] else None

    def start_state(self, context: Context, noise: float | None) -> Any:
        """Return the word model's state at the start of a line, or None at the start of a sentence."""
        if not (tail := _previous_line_end(context)):
            return None
        if self._mender is None or noise is None:
            words = tail.encode(errors="replace").decode().split()  # KenLM cannot take half an emoji
            return self._model.words.state_after([*map(word_key, words[-2:])])
        return self._model.words.state_after(self._mender.likely_words(self._reader.read(tail), noise)[-2:])

    def mendings(self, line: Line, noise: float, start_state: Any) -> list[Mending]:
        """Return the corrections of a line's misread words."""
        state = self._model.words.sentence_start if start_state is None else start_state
        return self._mender.mendings(line, noise, state) if self._mender else []
