"""What is particular to a recogniser's output: its noise varies, and its lines are those of the page."""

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
_LONGEST = 3000
_IMAGINED, _ENOUGH = 5, 60  # words
# The log10 frequency below which a word of each length is more likely a scrap of a misread one.
_UNLIKELY, _UNLIKELY_IF_LONG = {1: -3.4, 2: -4.2, 3: -5.0, 4: -6.0}, -8.0
_TAIL = 24  # characters of the line before, which hold the two words that a trigram sees
_LINE_END = re.compile(r"\r\n?|\n")
_STOPS = tuple("۔؟?!.")


class Gauge:
    """A share of faults. A little text says little, so the count starts from some imagined text."""

    def __init__(self, count: Callable[[str], tuple[int, int]], prior: float) -> None:
        """`count` gives the faults of a line, and its words."""
        self._counts, self._prior = Memo(count, 100, _LONGEST), prior

    def measure(self, line: str, context: Context) -> float:
        faults, size = self._counts[line[:_LONGEST]]
        if size < _ENOUGH:
            for earlier in reversed(context.before(_LOOK_BACK).splitlines()):
                more_faults, more = self._counts[earlier]
                faults, size = faults + more_faults, size + more
                if size >= _ENOUGH:
                    break
        return (faults + self._prior * _IMAGINED) / (size + _IMAGINED)


def _tail(context: Context) -> str:
    """The end of the line before, or nothing after a blank line or a full stop."""
    lines = _LINE_END.split(context.before(_TAIL))
    tail = (lines[-1] or "".join(lines[-2:-1])).strip()
    return "" if tail.endswith(_STOPS) else tail


class OcrLines:
    def __init__(self, model: Model, options: Options, reader: Reader, search: PlainSearch) -> None:
        self._model, self._reader, self._search, self._mender = model, reader, search, None
        self._scraps = Memo(self._is_scrap)
        self._spacing, self._letters = Gauge(self._count_scraps, 0.2), Gauge(self._count_misread, 0.1)
        if options.mend:
            from wordseg_lm.decoding.mending.mender import Mender

            self._mender = Mender(model, options.channel, options.beam)

    def _is_scrap(self, token: str) -> bool:
        if len(token) == 1:
            return token not in "وآء"
        return self._model.lexicon.loose_entry(token) <= 0 and not self._model.lexicon.lists(word_key(token))

    def _count_scraps(self, text: str) -> tuple[int, int]:
        """The tokens that are no words as they stand."""
        tokens = _TOKEN.findall(text)
        return sum(map(self._scraps.__getitem__, tokens)), len(tokens)

    def _count_misread(self, text: str) -> tuple[int, int]:
        """The words that are unknown or unlikely even when the spacing has been repaired."""
        words = [word.text for word in self._search.best(text).words if not word.is_class]
        frequency = self._model.lexicon.frequency
        misread = sum(frequency(word) < _UNLIKELY.get(len(word), _UNLIKELY_IF_LONG) for word in words)
        return misread, len(words)

    def is_clean(self, context: Context) -> bool:
        return self._spacing.measure(context.line, context) < self._model.weights["ocr.clean_below"]

    def noise(self, line: Line) -> float | None:
        """The share of words that look misread, or None if the line is not to be mended."""
        noise = self._letters.measure(line.text, line.context) if self._mender and line.text.strip() else 0.0
        return noise if self._mender and noise >= self._model.weights["mend.least_noise"] else None

    def opening(self, context: Context, noise: float | None) -> Any:
        """The word model's state at the start of a line, which is None at the start of a sentence."""
        if not (tail := _tail(context)):
            return None
        if self._mender is None or noise is None:
            words = tail.encode(errors="replace").decode().split()  # KenLM cannot take half an emoji
            return self._model.words.state_after([*map(word_key, words[-2:])])
        return self._model.words.state_after(self._mender.glance(self._reader.read(tail), noise)[-2:])

    def mendings(self, line: Line, noise: float, opening: Any) -> list[Mending]:
        state = self._model.words.sentence_start if opening is None else opening
        return self._mender.mendings(line, noise, state) if self._mender else []
