"""Signatures, which record what is needed to reproduce a score, as sacrebleu's do."""

import json
import zlib
from collections.abc import Iterable, Mapping
from typing import TYPE_CHECKING

from wordseg_lm.version import VERSION

if TYPE_CHECKING:
    from wordseg_lm.model.model import Model


def signature_of(settings: Mapping[str, object]) -> str:
    """Return the version and the settings, as name:value|name:value."""
    return "|".join(f"{name}:{value}" for name, value in {"version": VERSION, **settings}.items())


def digest(chunks: Iterable[bytes]) -> str:
    """Return eight hexadecimal digits that stand for some content."""
    checksum = 0
    for chunk in chunks:
        checksum = zlib.crc32(chunk, checksum)
    return f"{checksum:08x}"


def model_digest(model: "Model") -> str:
    """Return a digest of all of a model's files and weights, since two folders may share a word model."""
    return digest([json.dumps([model.manifest["files"], model.weights], sort_keys=True).encode()])
