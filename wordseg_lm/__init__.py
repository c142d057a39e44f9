"""Urdu word segmentation. The names here are the supported interface; the modules under them may change."""

from wordseg_lm.errors import InputError, ModelError, OptionError, WordsegError
from wordseg_lm.results import Alternative, Change, Token
from wordseg_lm.script.ligatures import ligatures
from wordseg_lm.segmenter import Segmenter, segment
from wordseg_lm.version import VERSION

__version__ = VERSION
__all__ = [
    "Alternative",
    "Change",
    "InputError",
    "ModelError",
    "OptionError",
    "Segmenter",
    "Token",
    "WordsegError",
    "ligatures",
    "segment",
]
