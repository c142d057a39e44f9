"""The one rule against silence: each Urdu letter of a file is read, is kept by design, or is reported."""

import re
from collections.abc import Iterable, Iterator

from wordseg_lm.errors import warn
from wordseg_lm.files.encodings import count_line_ends
from wordseg_lm.formats.part import Part, Passed
from wordseg_lm.script.letters import LETTERS

_WORD = re.compile(f"[{LETTERS}]+")
_UNEXPLAINED = "they lie outside what this kind of file has as text; to read every line, use --as text"


def urdu_letters(text: str) -> int:
    return 0 if text.isascii() else len("".join(_WORD.findall(text)))


def unexplained(part: Part) -> int:
    if part.kept is None:
        return 0
    known = "\n".join([*part.texts, *(passed.text for passed in part.passed)])
    return max(0, urdu_letters(part.source) - urdu_letters(known) - part.kept)


def _first_unread(part: Part) -> str:
    read = set(_WORD.findall("\n".join(part.texts)))
    return next((word[0] for word in _WORD.finditer(part.source) if word[0] not in read), "")


def audited(name: str, parts: Iterable[Part], is_shown: bool) -> Iterator[Part]:
    """One warning for each reason, at the end. With `is_shown`, what a part shows has been read."""
    found: dict[str, tuple[int, str]] = {}  # by reason, how many letters, and where the first is
    line = 1
    for part in parts:
        missed = [
            (passed, urdu_letters(passed.text))
            for passed in part.passed
            if not (is_shown and passed.text in (part.shown or ()))
        ]
        if count := unexplained(part):
            missed.append((Passed(_first_unread(part), _UNEXPLAINED), count))
        for (text, why, where), count in missed:
            if count and why not in found:
                found[why] = (
                    0,
                    where or f"line {line + count_line_ends(part.source[: max(0, part.source.find(text))])}",
                )
            if count:
                found[why] = found[why][0] + count, found[why][1]
        line += count_line_ends(part.source)
        yield part
    for why, (count, where) in found.items():
        warn(f"{name}: passed over {count:,} Urdu letter{'s' * (count > 1)}, first in {where}: {why}")
