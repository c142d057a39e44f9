"""Urdu word segmentation. The names here are the supported interface; the modules under them may change."""

import importlib
from typing import TYPE_CHECKING, Any

from wordseg_lm.version import VERSION

if TYPE_CHECKING:
    from wordseg_lm.errors import InputError, ModelError, OptionError, WordsegError
    from wordseg_lm.evaluation.rates import ErrorRates, error_rates
    from wordseg_lm.results import Alternative, Change, Token
    from wordseg_lm.scoring.perplexity import Score, WordScore
    from wordseg_lm.scoring.scorer import Scorer
    from wordseg_lm.segmenter import Segmenter, ligatures, normalize, segment, sentences, tokenize

__version__ = VERSION
__all__ = [
    "Alternative",
    "Change",
    "ErrorRates",
    "InputError",
    "ModelError",
    "OptionError",
    "Score",
    "Scorer",
    "Segmenter",
    "Token",
    "WordScore",
    "WordsegError",
    "error_rates",
    "ligatures",
    "normalize",
    "segment",
    "sentences",
    "tokenize",
]
_NAMES_BY_MODULE = {
    "errors": ("InputError", "ModelError", "OptionError", "WordsegError"),
    "evaluation.rates": ("ErrorRates", "error_rates"),
    "results": ("Alternative", "Change", "Token"),
    "scoring.perplexity": ("Score", "WordScore"),
    "scoring.scorer": ("Scorer",),
    "segmenter": ("Segmenter", "ligatures", "normalize", "segment", "sentences", "tokenize"),
}


def _imported(name: str) -> Any:
    """Import a name when it is first used, so that each command loads only what it needs."""
    for module, names in _NAMES_BY_MODULE.items():
        if name in names:
            globals()[name] = getattr(importlib.import_module(f"{__name__}.{module}"), name)
            return globals()[name]
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")


if not TYPE_CHECKING:  # a type checker would take any misspelt name for one of these
    __getattr__ = _imported


def __dir__() -> list[str]:
    return sorted({*globals(), *__all__})
