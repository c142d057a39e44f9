"""Estimates an n-gram model from a token stream, and writes it as a KenLM binary."""

import os
from typing import Any

from lm_build.formats.binary_writer import Packing, convert
from lm_build.ngrams.estimation import Recipe, write_arpa
from lm_build.ngrams.stream import TokenStream
from lm_build.workspace import Workspace


def write_model(
    stream: TokenStream, recipe: Recipe, bits: int | None, path: str, work: Workspace, is_small: bool = False
) -> dict[str, Any]:
    """Write the model to `path`, and return the settings that reproduce it.

    A model that is small whatever the corpus keeps its pointers whole, since they are quicker to read.
    """
    packing = Packing(bits, pointer_bits=None) if is_small else Packing(bits)
    arpa = work.path("model.arpa")
    with open(arpa, "wb") as file:
        settings = write_arpa(stream, recipe, file, work)
    with open(path, "wb") as file:
        convert(arpa, file, packing, work.progress)
    os.remove(arpa)
    return {**settings, "quantize": bits}
