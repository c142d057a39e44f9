"""Handles lines that start with the id of an utterance, as in Kaldi's `text`."""

import re
from collections.abc import Iterable

_LIKE_AN_ID = re.compile(r"(?=\S*[0-9])(?=\S*[A-Za-z_-])[!-~]+(?!\S)")  # such as utt7 or 1272-128104-0000


def split_id(line: str) -> tuple[str, str]:
    """Return the id and the words, either of which may be empty."""
    first, *rest = line.split(None, 1) or [""]
    return first, "".join(rest)


def seem_to_have_ids(lines: Iterable[str]) -> bool:
    """Tell whether every line starts with a different token that looks like an id."""
    ids = [first for line in lines if (first := split_id(line)[0])]
    return bool(ids) and all(map(_LIKE_AN_ID.match, ids)) and len(set(ids)) == len(ids)


def ids_as_words(name: str) -> str:
    """Return the warning for a file whose ids are read as words."""
    return f"{name}: every line seems to start with an id, which is counted as a word; add --ids"
