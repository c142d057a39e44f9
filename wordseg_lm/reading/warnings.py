"""Signs that a file was read without fault, but is not what its user takes it for."""

import re
import unicodedata

from wordseg_lm.script.letters import URDU_ONLY

_SAMPLE = 20_000  # characters
_WORD = re.compile("[\u0621-\u06d3]{2,}")
_URDU = re.compile(f"[{URDU_ONLY}ہ۔]")
_TELLING = 15  # so many words of Urdu would have one of its own letters


class Watcher:
    """Is shown a file a block at a time, and gives each warning once."""

    def __init__(self) -> None:
        self._sample = ""
        self._words = 0
        self._has_text = self._has_script = self._has_urdu = self._reversed = False

    def see(self, text: str) -> str | None:
        if not self._has_urdu:
            nominal = unicodedata.normalize("NFKC", text)
            self._has_text |= bool(text.strip())
            self._has_script |= re.search("[\u0621-\u064a\u0671-\u06d3]", nominal) is not None
            self._has_urdu = _URDU.search(nominal) is not None
            self._words += len(_WORD.findall(nominal))
        if len(self._sample) < _SAMPLE and not self._reversed and self._has_script:
            part = unicodedata.normalize("NFKC", text[:_SAMPLE])
            self._sample += part
            self._reversed = _is_reversed(part) and _is_reversed(self._sample)
            if self._reversed:
                return "the text seems to be in reversed (visual) order; extract it again in logical order"
        return None

    def finish(self) -> str | None:
        if self._has_text and not self._has_urdu and (not self._has_script or self._words >= _TELLING):
            return "found no Urdu text; check the file and --encoding"
        return None


def _is_reversed(text: str) -> bool:
    """ے and ں end words and never start them, and a full stop ends a line."""
    words, lines = _WORD.findall(text), list(filter(None, map(str.strip, text.splitlines())))
    starts, ends = (sum(word[at] in "ےں" for word in words) for at in (0, -1))
    opening, closing = (sum(line[at] == "۔" for line in lines) for at in (0, -1))
    return starts > max(2 * ends, 0.05 * len(words)) or opening > max(2 * closing, 0.3 * len(lines), 1)
