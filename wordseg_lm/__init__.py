"""Urdu word segmentation. The names here are the supported interface; the modules under them may change."""

import importlib
from typing import TYPE_CHECKING, Any

from wordseg_lm.version import VERSION

if TYPE_CHECKING:
    from wordseg_lm.errors import InputError, ModelError, OptionError, WordsegError
    from wordseg_lm.results import Alternative, Change, Token
    from wordseg_lm.scoring.perplexity import Score, WordScore
    from wordseg_lm.scoring.scorer import Scorer
    from wordseg_lm.segmenter import Segmenter, ligatures, normalize, segment, sentences, tokenize

__version__ = VERSION
__all__ = [
    "Alternative",
    "Change",
    "InputError",
    "ModelError",
    "OptionError",
    "Score",
    "Scorer",
    "Segmenter",
    "Token",
    "WordScore",
    "WordsegError",
    "ligatures",
    "normalize",
    "segment",
    "sentences",
    "tokenize",
]
_MODULES = ("errors", "results", "scoring.perplexity", "segmenter", "scoring.scorer")


def __getattr__(name: str) -> Any:
    """A name is imported when it is first used, so that each command loads only what it needs."""
    for module in _MODULES if name in __all__ else ():
        if found := getattr(importlib.import_module(f"{__name__}.{module}"), name, None):
            globals()[name] = found
            return found
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")


def __dir__() -> list[str]:
    return sorted({*globals(), *__all__})
