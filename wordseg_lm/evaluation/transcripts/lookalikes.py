"""Notices lines that hold something besides their words, which would be scored as if it had been said."""

import re

from wordseg_lm.errors import warn
from wordseg_lm.evaluation.transcripts.members import HYPOTHESIS_NAMES, REFERENCE_NAMES, plain_name
from wordseg_lm.files.ids import ids_as_words, seem_to_have_ids
from wordseg_lm.script.letters import LETTERS

_TIME = r"(?:\d+(?::\d\d)+(?:[.,]\d+)?|\d+\.\d+s?)"
_TO_TABLE = "give it a header such as id,text and a name that ends in .csv or .tsv"
_TO_WORDS = "save only the words, one utterance on each line"
# A pattern that most lines start with, what the file then looks like, and the remedy.
_SIGNS = (
    (r"(?:[!-~]+\s+){1,3}\d+\.\d+\s+\d+\.\d+\s", "CTM or STM, which have times", _TO_WORDS),
    (rf"\W*{_TIME}\W+{_TIME}\W|\s*[\[(]{_TIME}[\])]", "lines with times", _TO_WORDS),
    (r"\s*<(?!unk>|noise>)/?[A-Za-z?!][^<>]*>.*>\s*$", "XML or HTML, or lines with markers", _TO_WORDS),
    (r"\s*(?:\w[\w ]* = |(?:item|intervals|points) \[)", "a Praat TextGrid", _TO_WORDS),
    (r"\s*(?:\{\s*['\"]|\[\s*['\"]|\".*\",\s*$)", "JSON or Python values", "save it as JSON Lines"),
    (
        r"[^\t]*\S[^\t]*\t\s*\S",
        "a table with tabs",
        f"add --ids if each line starts with its id, or {_TO_TABLE}",
    ),
    (r"\s*\"?(?=[^\s,;|]*[0-9._])[!-~]+? ?[,;|](?![0-9]{2})", "a table", _TO_TABLE),
    (rf".*[{LETTERS}].*[,;|]\s*\"?[A-Za-z0-9_./-]+\"?\s*$", "a table", _TO_TABLE),
    (
        r".*\((?=[^()]*[0-9_-])[!-~]+(?: -?\d+)?\)\s*$",
        "trn, with an id in brackets",
        "give it a name that ends in .trn",
    ),
    (r"\s*(?:REF|HYP|id|Scores|Eval):", "an alignment that another scorer printed", _TO_WORDS),
)
_SAMPLE_CHARACTERS = 300  # from each end of a line
_FEWEST_COUNTED = 3  # lines whose numbers rise by one are not chance


def _is_numbered(lines: list[str]) -> bool:
    numbers = [int(match[1]) for line in lines if (match := re.match(r"\s*(\d{1,9})\b", line))]
    is_rising = all(later == earlier + 1 for earlier, later in zip(numbers, numbers[1:]))
    return len(numbers) == len(lines) >= _FEWEST_COUNTED and is_rising


def _shortened(line: str) -> str:
    is_long = len(line) > 2 * _SAMPLE_CHARACTERS
    return line[:_SAMPLE_CHARACTERS] + line[-_SAMPLE_CHARACTERS:] if is_long else line


def _warn_of_signs(name: str, texts: list[str]) -> bool:
    """Warn of the first sign that most of the texts have, and tell whether there was one."""
    for pattern, looks_like, remedy in _SIGNS:
        if 2 * sum(re.match(pattern, _shortened(text)) is not None for text in texts) > len(texts):
            warn(f"{name}: looks like {looks_like}, and all of it is counted as words; {remedy}")
            return True
    return False


def check_plain_lines(name: str, sample: list[str]) -> None:
    """Warn if the first lines of a file, none of them blank, seem not to be bare transcripts."""
    if not sample or _warn_of_signs(name, sample):
        return
    if (
        seem_to_have_ids(sample)
        or seem_to_have_ids(sample[1:] if len(sample) > 2 else [])
        or _is_numbered(sample)
    ):
        warn(ids_as_words(name))
    elif plain_name(sample[0]) in (*REFERENCE_NAMES, *HYPOTHESIS_NAMES):
        warn(f"{name}: its first line looks like a column's name, and is counted as a word; delete it")


def check_lines_with_ids(name: str, ids: list[str], texts: list[str]) -> None:
    """Warn if the first lines of a file that was said to have ids seem to have none, or other columns too."""
    if 2 * sum(re.search(f"[{LETTERS}]", key) is not None for key in ids) > len(ids):
        warn(f"{name}: its ids look like Urdu, and are not scored; drop --ids, or put a space after each id")
    else:
        _warn_of_signs(name, texts)
