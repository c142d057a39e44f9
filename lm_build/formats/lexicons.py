"""Makes word lists in the forms that recognisers read. Each word is spelt in its letters."""

import os
import re

from lm_build.formats.arpa_reader import read_arpa
from lm_build.formats.binary_reader import binary_words
from wordseg_lm.errors import warn
from wordseg_lm.model import folder
from wordseg_lm.model.binaries import is_binary
from wordseg_lm.model.ngrams import NgramModel
from wordseg_lm.model.units import WORDS, units_of
from wordseg_lm.script.atoms import CLASSES, START, STOP, UNKNOWN

TARGETS = ("kaldi", "flashlight", "pyctcdecode", "tesseract")
_SILENCE, _NOISE, _BOUNDARY = "SIL", "SPN", "|"


def vocabulary(path: str) -> tuple[list[str], list[str]]:
    """Return the word model's tokens without the markers, and a folder's other dictionary words."""
    given, path = folder.path_of(path), folder.model_file(path)
    rare = folder.Files(given).lines(folder.RARE_WORDS) if os.path.isdir(given) else []
    if is_binary(path):
        NgramModel(path)  # refuses a damaged one
        words = binary_words(path)
    else:
        words = [word.decode() for word in read_arpa(path).words]
    if (units := units_of(words)) != WORDS:
        warn(f"{path} is a model of {units}, which are listed as if they were words; give a model of words")
    return sorted(set(words) - {START, STOP, UNKNOWN}), rare


def _is_reserved(target: str, word: str) -> bool:
    if target == "kaldi":
        return re.fullmatch(r"<eps>|#\d+|#nonterm.*", word) is not None or any(map(str.isspace, word))
    return target == "flashlight" and _BOUNDARY in word


def _phone(letter: str) -> str:
    """Return a letter as a phone. In Kaldi, one that starts with # is a disambiguation symbol."""
    return f"U+{ord(letter):04X}" if letter == "#" else letter


def lexicon_files(target: str, tokens: list[str], rare: list[str]) -> dict[str, list[str]]:
    """Return the lines of each file that a tool needs. The first file is its word list."""
    if reserved := [token for token in tokens if _is_reserved(target, token)]:
        warn(
            f"{target} reserves {len(reserved)} of the words, such as {reserved[0]!r}, which are left out; "
            "take them out of the model too, with `lm-build filter`"
        )
        tokens = sorted(set(tokens).difference(reserved))
    words = [token for token in tokens if token not in CLASSES]
    letters = sorted({letter for word in words for letter in word})
    if target == "kaldi":  # a dictionary folder for utils/prepare_lang.sh, and a symbol table for arpa2fst
        unspoken = [UNKNOWN, *(token for token in tokens if token in CLASSES)]
        symbols = ["<eps>", UNKNOWN, *tokens, "#0", START, STOP]
        return {
            "lexicon.txt": [f"{token} {_NOISE}" for token in unspoken]
            + [f"{w} {' '.join(map(_phone, w))}" for w in words],
            "words.txt": [f"{symbol} {number}" for number, symbol in enumerate(symbols)],
            "nonsilence_phones.txt": list(map(_phone, letters)),
            "silence_phones.txt": [_SILENCE, _NOISE],
            "optional_silence.txt": [_SILENCE],
            "extra_questions.txt": [],
        }
    if target == "flashlight":
        return {
            "lexicon.txt": [f"{word}\t{' '.join(word)} {_BOUNDARY}" for word in words],
            "tokens.txt": [_BOUNDARY, *letters],
        }
    if target == "pyctcdecode":
        return {"unigrams.txt": words}
    return {"user-words.txt": sorted({*words, *rare})}
