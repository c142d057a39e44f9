"""Reads the output units of an acoustic model, and finds the words that they can spell."""

import json
import re
from collections import Counter
from collections.abc import Iterable

from wordseg_lm.errors import InputError, note
from wordseg_lm.files.sources import display_name, read_lines

_SPECIAL = re.compile(r"<.+>|\[.+\]|#\d+")  # such as <blk>, [PAD] and Kaldi's #0
_NUMBERED_SPACE = re.compile(r" \s+\d+")
_WORD_START, _CONTINUATION = "▁", "##"  # of SentencePiece, and of WordPiece
_LETTERS_SHOWN = 8


def _json_units(name: str, text: str) -> list[str]:
    """Return the units of Hugging Face's vocab.json, or of a list of labels such as pyctcdecode's."""
    try:
        units = json.loads(text)
    except (ValueError, RecursionError) as error:
        raise InputError(f"{name}: is not valid JSON ({error}); get a whole copy") from None
    if isinstance(units, dict) and isinstance(units.get("labels"), list):
        units = units["labels"]
    elif isinstance(units, dict) and units and all(isinstance(value, dict) for value in units.values()):
        # A multilingual model has a vocabulary for each language.
        urdu = [language for language in units if re.fullmatch("urd?|urd-script_arabic", language)]
        if not urdu and len(units) > 1:
            raise InputError(f"{name}: has several vocabularies and none for Urdu; save one of them alone")
        units = units[(urdu or list(units))[0]]
    is_vocabulary = isinstance(units, dict) and all(isinstance(value, int) for value in units.values())
    if not is_vocabulary and not (isinstance(units, list) and all(isinstance(unit, str) for unit in units)):
        raise InputError(
            f"{name}: does not give each unit a number; give the model's vocab.json or tokens.txt"
        )
    return list(units)


class Alphabet:
    """The letters or subword pieces that an acoustic model can output."""

    def __init__(self, path: str) -> None:
        self.name, lines = display_name(path), list(read_lines(path))
        text = "\n".join(lines)
        if re.match(r'\s*(?:\{\s*["}]|\[\s*")', text):
            units = _json_units(self.name, text)
        else:  # a unit on each line, which its number or count may follow
            units = [
                line.split()[0] for line in lines if line.strip() and not _NUMBERED_SPACE.fullmatch(line)
            ]
        plain = (unit for unit in units if not _SPECIAL.fullmatch(unit))
        self._units = {unit.removeprefix(_CONTINUATION) or unit for unit in plain}
        self._longest = max(map(len, self._units), default=0)

    def _splits_into_units(self, text: str) -> bool:
        ends = {0}
        for end in range(1, len(text) + 1):
            starts = range(max(0, end - self._longest), end)
            if any(start in ends and text[start:end] in self._units for start in starts):
                ends.add(end)
        return len(text) in ends

    def spells(self, word: str) -> bool:
        """Tell whether some sequence of the units is the word."""
        if self._units.issuperset(word):
            return True
        return self._longest > 1 and any(map(self._splits_into_units, (word, _WORD_START + word)))

    def report_unspellable(self, dropped: Iterable[str], total: int) -> None:
        """Say how many of the words are left out, and for which letters. Refuse to leave out all."""
        words = list(dropped)
        if words and len(words) == total:
            raise InputError(
                f"{self.name}: can spell none of the model's words, such as {words[0]!r}; give the "
                "vocab.json or tokens.txt of a model whose units are their letters or pieces, and not bytes"
            )
        lacking = Counter(
            letter for word in words for letter in dict.fromkeys(word) if letter not in self._units
        )
        letters = ", ".join(
            f"{letter} U+{ord(letter):04X} ({count})" for letter, count in lacking.most_common(_LETTERS_SHOWN)
        )
        reason = f"; the letters that it most often lacks: {letters}" if words else ""
        note(f"left out {len(words)} of {total} words, which {self.name} cannot spell{reason}")
