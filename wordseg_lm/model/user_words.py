"""Read a user's lists of words, names and compounds, which have one entry on each line."""

import os
import re
from collections.abc import Iterable

from wordseg_lm.errors import ArgumentError, InputError, OptionError, warn
from wordseg_lm.files.sources import display_name, read_lines
from wordseg_lm.script.letters import WORD_PATTERN, ZWNJ, word_key

_LONGEST_ENTRY = 1000  # characters in an entry
_PHRASE = re.compile(f"{WORD_PATTERN}(?:[ \xa0{ZWNJ}]+{WORD_PATTERN})*")
_PART = re.compile(f"([ \xa0{ZWNJ}]*)({WORD_PATTERN})")

Pair = tuple[str, str]
Path = str | os.PathLike[str]


class WordList:
    """The folded words of some entries, and the pairs of them that belong together.

    A space in an entry lies between the parts of a compound, and makes a pair in `compounds`. A ZWNJ lies
    inside a word, and makes a pair in `bound`.
    """

    def __init__(self) -> None:
        self.words: set[str] = set()
        self.compounds: set[Pair] = set()
        self.bound: set[Pair] = set()

    @classmethod
    def of(cls, entries: Iterable[str]) -> "WordList":
        """Parse entries. Whatever in them is not Urdu is ignored."""
        word_list = cls()
        for phrase in (phrase for entry in entries for phrase in _PHRASE.findall(entry)):
            previous = ""
            for separator, part in _PART.findall(phrase):
                word = word_key(part)
                word_list.words.add(word)
                if previous:
                    (word_list.compounds if separator.strip(ZWNJ) else word_list.bound).add((previous, word))
                previous = word
        word_list.words.discard("")
        return word_list


def read_entries(paths: Iterable[str], encoding: str | None = None) -> list[str]:
    """Return the entries of some files. A line that starts with # is a comment.

    A list is seldom saved by the program that saved the text, so `encoding` is used only for one whose own is
    not recognised.
    """
    entries = []
    for path in paths:
        try:
            lines = list(read_lines(path))
        except InputError:
            if encoding is None or not os.path.isfile(path):
                raise
            lines = list(read_lines(path, encoding))
        if any(map(str.strip, lines)) and not any(map(_PHRASE.search, lines)):
            warn(f"{display_name(path)}: has no Urdu words, so it changes nothing; check the file")
        for number, line in enumerate(lines, 1):
            if len(line) > _LONGEST_ENTRY:
                raise InputError(
                    f"{display_name(path)}, line {number}: over {_LONGEST_ENTRY} characters; "
                    "give one entry a line"
                )
            if not line.lstrip().startswith("#"):
                entries.append(line)
    return entries


def given_entries(words: Path | Iterable[Path]) -> list[str]:
    """Return the entries that the Python API's `words` gives: a file, or a list of entries and files."""
    if isinstance(words, str | os.PathLike):
        return read_entries([os.fspath(words)])
    if isinstance(words, bytes) or not isinstance(words, Iterable):
        raise ArgumentError(
            f"words is of type {type(words).__name__}; give a file's path, or a list of entries"
        )
    entries = []
    for item in words:
        if not isinstance(item, str | os.PathLike):
            raise ArgumentError(f"words has an item of type {type(item).__name__}; give entries or paths")
        # An Urdu entry is a word even if a file has the same name.
        # Otherwise the contents of the current folder could change what a list means.
        is_file = not isinstance(item, str) or (not _PHRASE.fullmatch(item) and os.path.isfile(item))
        if isinstance(item, str) and not is_file and re.search(r"\.(txt|csv|tsv|lst|dic)(\.\w+)?$", item):
            raise OptionError(
                f"words has {item!r}, which is no Urdu entry and no file that exists; check the path"
            )
        entries += read_entries([os.fspath(item)]) if is_file else [os.fspath(item)]
    return entries
