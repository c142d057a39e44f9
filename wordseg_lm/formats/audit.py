"""Check that each Urdu letter of a file is read or is kept by design, and warn of any that is not."""

import re
from collections import Counter
from collections.abc import Iterable, Iterator

from wordseg_lm.errors import warn
from wordseg_lm.files.lines import count_line_ends
from wordseg_lm.formats.part import Part, Passed
from wordseg_lm.script.letters import LETTERS

_WORD = re.compile(f"[{LETTERS}]+")
_UNEXPLAINED = "they lie outside what this kind of file has as text; to read every line, use --as text"


def urdu_letters(text: str) -> int:
    return 0 if text.isascii() else len("".join(_WORD.findall(text)))


def unexplained(part: Part) -> int:
    """Count the Urdu letters of a part that its reader has not accounted for."""
    if part.kept is None:
        return 0
    known = "\n".join([*part.texts, *(passed.text for passed in part.passed)])
    return max(0, urdu_letters(part.source) - urdu_letters(known) - part.kept)


def _first_unread(part: Part) -> str:
    read = set(_WORD.findall("\n".join(part.texts)))
    return next((word[0] for word in _WORD.finditer(part.source) if word[0] not in read), "")


def audited(name: str, parts: Iterable[Part], is_shown: bool) -> Iterator[Part]:
    """Yield the parts of a file, and then warn once of each reason for which Urdu text was not read.

    With `is_shown`, what a part shows counts as read.
    """
    letters, first_places = Counter[str](), dict[str, str]()  # both by reason
    line = 1
    for part in parts:
        unread = [
            (passed, urdu_letters(passed.text))
            for passed in part.passed
            if not (is_shown and passed.text in (part.shown or ()))
        ]
        if count := unexplained(part):
            unread.append((Passed(_first_unread(part), _UNEXPLAINED), count))
        for (text, reason, place), count in unread:
            if count and reason not in first_places:
                lines_before = count_line_ends(part.source[: max(0, part.source.find(text))])
                first_places[reason] = place or f"line {line + lines_before}"
            letters[reason] += count
        line += count_line_ends(part.source)
        yield part
    for reason, place in first_places.items():
        count = letters[reason]
        warn(f"{name}: passed over {count:,} Urdu letter{'s' * (count > 1)}, first in {place}: {reason}")
