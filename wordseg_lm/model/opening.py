"""Opens an n-gram model or a SentencePiece model that a user gave as a single file."""

import os
from contextlib import suppress
from typing import Any

from wordseg_lm.errors import ModelError
from wordseg_lm.files.arpa import ArpaFile, header, plain_lines
from wordseg_lm.files.sources import read_bytes
from wordseg_lm.model.binaries import is_binary
from wordseg_lm.model.ngrams import NgramModel


def open_any(path: str) -> NgramModel:
    """Open a KenLM binary or an ARPA file. One that KenLM refuses as it was saved is read from a copy."""
    if is_binary(path):
        return NgramModel(path)
    import tempfile  # slow to import

    if os.path.isfile(path):
        with open(path, "rb") as file, suppress(ModelError):
            if file.read(16).lstrip(b"\n").startswith(b"\\data\\\n"):
                return NgramModel(path)
    source = ArpaFile(path)
    lines = plain_lines(source, None, [])
    with tempfile.TemporaryDirectory() as folder:
        with open(plain := os.path.join(folder, "plain.arpa"), "wb") as copy:
            first = next(lines)  # by now the header has been read
            copy.write(header(source.sizes) + first)
            copy.writelines(lines)
        return NgramModel(plain, name=path)


def open_pieces(path: str) -> Any:
    """Open a SentencePiece model, and return its processor."""
    import sentencepiece  # slow to import

    try:
        if model := b"".join(read_bytes(path)):
            return sentencepiece.SentencePieceProcessor(model_proto=model)
    except (RuntimeError, OSError, ValueError):
        pass
    raise ModelError(f"{path}: is not a SentencePiece model; give the .model file that encoded the corpus")
