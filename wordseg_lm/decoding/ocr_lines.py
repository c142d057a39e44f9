"""What is particular to a recogniser's output: its noise varies, and its lines are those of the page."""

import re
from collections.abc import Callable
from typing import Any

from wordseg_lm.decoding.context import Context
from wordseg_lm.decoding.gaps.reader import RowReader
from wordseg_lm.decoding.gaps.row import Row
from wordseg_lm.decoding.noise import letter_gauge, spacing_gauge
from wordseg_lm.decoding.passage import Mending
from wordseg_lm.model.model import Model
from wordseg_lm.options import Options
from wordseg_lm.script.letters import word_key

_TAIL = 24  # characters of the line before, which hold the two words that a trigram sees
_LINE_END = re.compile(r"\r\n?|\n")
_STOPS = tuple("۔؟?!.")


def _tail(before: Context) -> str:
    """The end of the line before, or nothing after a blank line or a full stop."""
    lines = _LINE_END.split(before.last(_TAIL))
    tail = (lines[-1] or "".join(lines[-2:-1])).strip()
    return "" if tail.endswith(_STOPS) else tail


class OcrLines:
    """`words_of` gives the words of some text with its spacing repaired."""

    def __init__(
        self, model: Model, options: Options, reader: RowReader, words_of: Callable[[str], list[str]]
    ) -> None:
        self._model, self._reader = model, reader
        self._spacing, self._letters, self._mender = spacing_gauge(model), letter_gauge(model, words_of), None
        if options.mend:
            from wordseg_lm.decoding.mending.mender import Mender

            self._mender = Mender(model, options.channel, options.beam)

    def is_clean(self, line: str, before: Context) -> bool:
        return self._spacing.measure(line, before) < self._model.weights["ocr.clean_below"]

    def mendings(self, line: str, before: Context, row: Callable[[], Row]) -> tuple[list[Mending], Any]:
        """With the word model's state at the start of the line, which is None at the start of a sentence."""
        tail, words = _tail(before), self._model.words
        noise = self._letters.measure(line, before) if self._mender and line.strip() else 0.0
        if self._mender is None or not self._mender.is_needed(noise):
            return [], words.state_after([*map(word_key, tail.split()[-2:])]) if tail else None
        opening = (
            words.state_after(self._mender.glance(self._reader.read(tail), noise)[-2:]) if tail else None
        )
        state = words.sentence_start if opening is None else opening
        return self._mender.mendings(row(), line, noise, before.hints, state), opening
