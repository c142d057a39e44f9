"""Warn of a file that was read without fault, but is not what its user takes it for."""

import itertools
import re
import unicodedata
from collections import Counter

from wordseg_lm.decoding.protecting.direction import reversal, swapped_words
from wordseg_lm.errors import warn
from wordseg_lm.model.model import Model
from wordseg_lm.script.letters import URDU_ONLY

_SAMPLE = 60  # lines
_PATIENCE = 50_000  # characters in which those lines are looked for
_SLICE = 100_000  # characters; a list of all the words of a very long line would fill the memory
_WORD = re.compile("[\u0621-\u06d3]{2,}")
_URDU = re.compile(f"[{URDU_ONLY}ہ۔]")
_SWAPPED = 3  # words
_TELLING = 15  # so many words of Urdu would have one of its own letters
_VISUAL = "seem to be in reversed (visual) order, and are left alone; extract the text in logical order"
_REVERSED = {
    "ligatures": "the letters of each ligature seem to be reversed, as in text copied from a Nastaliq PDF, "
    "and such lines are left alone; run OCR on the pages instead",
    "letters": f"its letters {_VISUAL}",
    "words": f"its words {_VISUAL}",
}


class Watcher:
    """Is shown a file's text a block at a time, and gives each warning once."""

    def __init__(self, name: str, model: Model, is_plain: bool) -> None:
        self._name, self._model, self._is_plain = name, model, is_plain
        self._lines: Counter[str | None] = Counter()
        self._characters = self._words = self._swapped = 0
        self._has_lam_alef = False
        self._has_text = self._has_script = self._has_urdu = self._is_reversed = False

    @property
    def has_seen_enough(self) -> bool:
        """Tell whether the rest of the file need not be shown."""
        has_sample = self._is_reversed or self._lines.total() >= _SAMPLE or self._characters > _PATIENCE
        return has_sample and self._has_urdu and self._has_lam_alef

    def see(self, text: str) -> None:
        """Look at the next block of text, and warn if its lines seem to be reversed."""
        self._characters += len(text)
        self._has_lam_alef = self._has_lam_alef or "لا" in text
        if not self._has_lam_alef and self._swapped < _SWAPPED:
            self._swapped += len(swapped_words(self._model, text))
        for start in range(0, len(text), _SLICE):
            if self._has_urdu:
                break
            nominal = unicodedata.normalize("NFKC", text[start : start + _SLICE])
            self._has_text |= bool(nominal.strip())
            self._has_script |= re.search("[\u0621-\u064a\u0671-\u06d3]", nominal) is not None
            self._has_urdu = _URDU.search(nominal) is not None
            self._words += len(_WORD.findall(nominal))
        if (
            self._lines.total() < _SAMPLE
            and not self._is_reversed
            and self._has_script
            and text.count(" ") > 1
        ):
            lines = (line for line in text.splitlines() if len(line[:_SLICE].split(None, 2)) > 2)
            self._lines.update(reversal(self._model, line) for line in itertools.islice(lines, _SAMPLE))
            for what, remedy in _REVERSED.items():
                if 3 * self._lines[what] > self._lines.total() and not self._is_reversed:
                    self._is_reversed = True
                    warn(f"{self._name}: {remedy}")

    def finish(self) -> None:
        """Give the warnings that depend on the whole file."""
        if self._swapped >= _SWAPPED and not self._has_lam_alef:
            warn(f"{self._name}: each لا seems to have become ال, as in some PDFs; extract it another way")
        if not self._has_text and not self._is_plain:
            warn(f"{self._name}: found no text in this document; check the file, --as and --field")
        elif self._has_text and not self._has_urdu and (not self._has_script or self._words >= _TELLING):
            warn(f"{self._name}: found no Urdu text; check the file and --encoding")
