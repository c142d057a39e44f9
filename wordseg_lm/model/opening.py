"""Opening a KenLM binary, or an ARPA file however it was saved."""

import os
from contextlib import suppress
from typing import Any

from wordseg_lm.errors import ModelError
from wordseg_lm.files.arpa import ArpaFile, header, plain_lines
from wordseg_lm.files.sources import read_bytes
from wordseg_lm.model.binaries import is_binary
from wordseg_lm.model.ngrams import NgramModel


def open_any(path: str) -> NgramModel:
    """A binary, or an ARPA file. One that KenLM does not take as it was saved goes through a plain copy."""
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
    """A SentencePiece processor."""
    import sentencepiece  # slow to import

    try:
        if model := b"".join(read_bytes(path)):
            return sentencepiece.SentencePieceProcessor(model_proto=model)
    except (RuntimeError, OSError, ValueError):
        pass
    raise ModelError(f"{path}: is not a SentencePiece model; give the .model file that encoded the corpus")
