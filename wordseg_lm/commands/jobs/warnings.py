"""Signs that a file was read without fault, but is not what its user takes it for."""

import itertools
import re
import unicodedata
from collections import Counter
from collections.abc import Callable

from wordseg_lm.script.letters import URDU_ONLY

_SAMPLE = 60  # lines
_WORD = re.compile("[\u0621-\u06d3]{2,}")
_URDU = re.compile(f"[{URDU_ONLY}ہ۔]")
_TELLING = 15  # so many words of Urdu would have one of its own letters


class Watcher:
    """Is shown a file a block at a time, and gives each warning once."""

    def __init__(self, reversal: Callable[[str], str | None]) -> None:
        self._reversal, self._lines = reversal, Counter[str | None]()
        self._words = 0
        self._has_text = self._has_script = self._has_urdu = self._reversed = False

    def see(self, text: str) -> str | None:
        if not self._has_urdu:
            nominal = unicodedata.normalize("NFKC", text)
            self._has_text |= bool(text.strip())
            self._has_script |= re.search("[\u0621-\u064a\u0671-\u06d3]", nominal) is not None
            self._has_urdu = _URDU.search(nominal) is not None
            self._words += len(_WORD.findall(nominal))
        if self._lines.total() < _SAMPLE and not self._reversed and self._has_script:
            lines = (line for line in text.splitlines() if len(line.split(None, 2)) > 2)
            self._lines.update(map(self._reversal, itertools.islice(lines, _SAMPLE)))
            for what in ("letters", "words"):
                if 3 * self._lines[what] > self._lines.total():
                    self._reversed = True
                    return (
                        f"its {what} seem to be in reversed (visual) order, and such lines are left alone; "
                        "extract the text again in logical order"
                    )
        return None

    def finish(self) -> str | None:
        if self._has_text and not self._has_urdu and (not self._has_script or self._words >= _TELLING):
            return "found no Urdu text; check the file and --encoding"
        return None
