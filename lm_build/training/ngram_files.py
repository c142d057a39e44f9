"""A token stream straight to a KenLM binary."""

import os
from typing import Any

from lm_build.formats.binary_writer import Packing, convert
from lm_build.ngrams.estimation import Recipe, write_arpa
from lm_build.ngrams.stream import TokenStream
from lm_build.workspace import Workspace


def write_model(
    stream: TokenStream, recipe: Recipe, bits: int | None, path: str, work: Workspace
) -> dict[str, Any]:
    """Returns the settings that reproduce it."""
    arpa = work.path("model.arpa")
    with open(arpa, "wb") as file:
        settings = write_arpa(stream, recipe, file, work)
    with open(path, "wb") as file:
        convert(arpa, file, Packing(bits), work.progress)
    os.remove(arpa)
    return {**settings, "quantize": bits}
