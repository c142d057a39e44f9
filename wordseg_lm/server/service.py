"""The model and the default options that every request is answered with."""

import gc
from collections.abc import Sequence
from functools import cached_property, lru_cache
from pathlib import Path
from typing import Any

from wordseg_lm.choices import INPUTS_WITH_SPACING
from wordseg_lm.decoding.decoder import Decoder
from wordseg_lm.scoring.scorer import Scorer
from wordseg_lm.segmenter import Segmenter
from wordseg_lm.server.schemas import RepairOptions

_KEPT_DECODERS = 32  # one for each set of options in use


@lru_cache(_KEPT_DECODERS)
def _decoder(segmenter: Segmenter, options: frozenset[tuple[str, Any]]) -> Decoder:
    # A dropped decoder is a few large objects in a cycle, and Python collects by the number of objects.
    if _decoder.cache_info().misses % _KEPT_DECODERS == 0:
        gc.collect()
    return segmenter._decoder(dict(options))


class Service:
    """`defaults` are options as Python names them. It is pickled for the workers, and never changed."""

    def __init__(self, model: str | None, word_lists: Sequence[str], defaults: dict[str, Any]) -> None:
        self._segmenter = Segmenter(model, words=list(map(Path, word_lists)))
        self.defaults = {name: value for name, value in defaults.items() if value is not None}
        self.signature = self.decoder(self.options(None)).model.signature  # which also refuses bad defaults
        self._model = model

    def options(self, requested: RepairOptions | None, is_ocr_document: bool = False) -> dict[str, Any]:
        """Return the options of a request, laid over the defaults.

        A default gives way where it cannot hold: level `written` for input that has no spacing to keep, and
        the channel for a request that turns mending off.
        """
        given = (
            {name: value for name, value in vars(requested).items() if value is not None} if requested else {}
        )
        options = ({"input": "ocr"} if is_ocr_document else {}) | self.defaults | given
        has_spacing = options.get("input", "typed") in INPUTS_WITH_SPACING
        options.setdefault("level", "written" if has_spacing else "word")
        if options["level"] == "written" and not has_spacing and "input" in given and "level" not in given:
            options["level"] = "word"
        if given.get("mend") is False:
            options.pop("channel", None)
        return options

    def decoder(self, options: dict[str, Any]) -> Decoder:
        return _decoder(self._segmenter, frozenset(options.items()))

    @cached_property
    def scorer(self) -> Scorer:
        return Scorer(self._model)
