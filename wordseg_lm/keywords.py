"""What the functions of the Python API share about their keyword options: the help, and the checks."""

import inspect
from collections.abc import Callable, Mapping
from functools import wraps
from typing import Any, ParamSpec, TypeVar

from wordseg_lm.options import OPTION_NAMES, require_option_names

Parameters = ParamSpec("Parameters")
Result = TypeVar("Result")

_HELP = """\
Keyword Args:
    input: What the input's spaces mean. In "typed" text they are mostly right, in "ocr" output they are
        weak evidence, in "ligatures" they only separate runs of joined letters, and "unspaced" text has
        few or none. None means "typed", or "ocr" with `mend`.
    level: Which breaks are written as spaces. "word" joins affixes, "morpheme" spaces them, and
        "compound" joins compounds too. "written" repairs errors alone, and keeps the writer's choices.
    min_confidence: Make no change whose estimated probability of being right is lower. From 0 to 1.
    decisions: The path of a proofreader's table of accepted and refused changes, or a list of paths.
    normalize: Replace look-alike Arabic letters with Urdu's own code points, and write NFC.
    respell: Part two words that were fused with a change of letter, as some verbs and postpositions are.
    punctuation: Also repair the spaces around punctuation.
    canonical: Write one spelling of each word, for search. It implies `normalize` and `respell`.
    mend: Also correct the letters that OCR misread (OCR post-correction).
    channel: For `mend`, the path of your recogniser's error model, from `lm-build channel`.
    search: "lattice", or the papers' "dictionary" search, which is for study.
    rank: The method that chooses among the search's candidates. None takes the best for that search.
    beam: How many hypotheses the search keeps. None means 10 for "lattice" and 30 for "dictionary".
"""


class _Inherited:
    def __repr__(self) -> str:
        return "INHERITED"


# The default of a method's option, which stands for the segmenter's own value. None cannot do that, since it
# is a value: `decisions=None` turns the segmenter's decisions off for one call.
INHERITED: Any = _Inherited()


def explains_options(function: Callable[Parameters, Result]) -> Callable[Parameters, Result]:
    """Add the options to a function's docstring."""
    function.__doc__ = f"{inspect.getdoc(function)}\n\n{_HELP}"
    return function


def takes_options(function: Callable[Parameters, Result]) -> Callable[Parameters, Result]:
    """Add the options to a function's docstring, and make a misspelt one an `OptionError` with advice."""
    known = frozenset(inspect.signature(function).parameters)

    @wraps(function)
    def checked(*args: Parameters.args, **kwargs: Parameters.kwargs) -> Result:
        if not known.issuperset(kwargs):
            require_option_names(kwargs.keys() - known)
        return function(*args, **kwargs)

    return explains_options(checked)


def given_options(arguments: Mapping[str, Any]) -> dict[str, Any]:
    """Pick the options out of a function's `locals()`, leaving out those that are inherited."""
    return {name: arguments[name] for name in OPTION_NAMES if arguments[name] is not INHERITED}
