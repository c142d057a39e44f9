"""Infers from its tokens whether an n-gram model counts words, ligatures, letters or subword pieces."""

import os
import re
from collections.abc import Iterable

from wordseg_lm.files.arpa import ArpaFile
from wordseg_lm.model.binaries import is_binary, word_list
from wordseg_lm.script.letters import is_urdu
from wordseg_lm.script.ligatures import word_ligatures

UNITS = WORDS, LIGATURES, LETTERS, PIECES = "words", "ligatures", "letters", "pieces"
WORD_START = "\u2581"  # SentencePiece starts the first piece of a word with this
_SAMPLE = 300  # tokens
_TAG = re.compile(r"<\S+>|\[\w+\]")  # a marker, a class of words or a space
_NEARLY_ALL, _SOME = 0.97, 0.02
_FEWEST_LIGATURES = 20  # so few short words may each be one ligature by chance


def units_of(tokens: Iterable[str]) -> str:
    """Return the units of some tokens: a vocabulary, a sample of one, or a text."""
    sample = [token for token in dict.fromkeys(tokens) if not _TAG.fullmatch(token)]
    sample = sample[:: len(sample) // _SAMPLE + 1]
    if sum(token.startswith(WORD_START) for token in sample) > _SOME * len(sample):
        return PIECES
    if sum(len(token) == 1 for token in sample) > _NEARLY_ALL * len(sample):
        return LETTERS
    urdu = list(filter(is_urdu, sample))
    single_ligatures = sum(len(word_ligatures(token)) == 1 for token in urdu)
    return (
        LIGATURES if len(urdu) >= _FEWEST_LIGATURES and single_ligatures > _NEARLY_ALL * len(urdu) else WORDS
    )


def units_of_words(words: Iterable[bytes]) -> str:
    """Return the units of a vocabulary that is given as bytes."""
    return units_of(word.decode(errors="replace") for word in words)


def units_of_file(path: str) -> str | None:
    """Return the units of a binary or an ARPA file that KenLM has loaded, or None if they cannot be told."""
    if is_binary(path):
        words = word_list(path, _SAMPLE)
    elif os.path.isfile(path):
        blocks = ArpaFile(path).blocks()
        words = next(
            (unigrams for block in blocks if (unigrams := [fields[1] for fields in block.entries()])), []
        )
    else:
        words = []
    return units_of_words(words) if words else None


def mismatch(name: str, units: str | None, tokens: Iterable[str]) -> str | None:
    """Return a warning if the tokens of some text are not in the units of the model `name`, or else None."""
    tokens = [token for token in tokens if not _TAG.fullmatch(token)]
    if not tokens or units is None:
        return None
    # A short text cannot show that it is cut into small units, only that it is not.
    text_units = units_of(tokens)
    if units == LIGATURES and text_units == WORDS:
        text_units = (
            units if all(len(word_ligatures(token)) == 1 for token in filter(is_urdu, tokens)) else text_units
        )
    if text_units == units or (text_units in (LETTERS, LIGATURES) and units != PIECES and units != LETTERS):
        return None
    remedy = {
        PIECES: "encode the text with its SentencePiece model, as `score --piece-model FILE` does",
        WORDS: "give the text as words, with no --piece-model",
    }.get(
        units, "put a space between them and the model's space token between words, or use a model of words"
    )
    return f"{name} is a model of {units}, but the text is in {text_units}; {remedy}"
