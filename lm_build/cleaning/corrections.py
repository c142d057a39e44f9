"""Applies the papers' three correction lists to a corpus, and keeps them as files that a user can edit."""

import os
from collections.abc import Collection, Iterator
from dataclasses import dataclass, field

import numpy as np

from lm_build.cleaning.neighbours import pair_keys
from lm_build.ngrams.stream import EOS, Ids, TokenStream
from lm_build.workspace import Workspace
from wordseg_lm.errors import InputError
from wordseg_lm.files.atomic import output_file
from wordseg_lm.files.sources import read_lines
from wordseg_lm.model.user_words import Pair
from wordseg_lm.script.letters import ZWNJ, is_urdu, word_key

LISTS = INSERTION, REMOVAL, BINDING = "space-insertion.txt", "space-removal.txt", "zwnj.txt"
_HEADINGS = {
    INSERTION: "Words that the corpus runs together. Each line has them with their spaces put back.",
    REMOVAL: "Words that the corpus breaks. Each line has the two pieces that are joined.",
    BINDING: "Roots and their affixes. Each line has the two parts that a ZWNJ joins.",
}


@dataclass
class Corrections:
    """Where a corpus needs a space inserted, a space removed, or a ZWNJ in place of a space."""

    insertion: dict[str, tuple[str, ...]] = field(default_factory=dict)  # each fused string's words
    removal: set[Pair] = field(default_factory=set)  # the two pieces of each broken word
    binding: set[Pair] = field(default_factory=set)  # each root and affix that a ZWNJ joins

    def write(self, folder: str) -> None:
        lists: dict[str, Collection[tuple[str, ...]]]
        lists = {INSERTION: self.insertion.values(), REMOVAL: self.removal, BINDING: self.binding}
        for name in lists:
            _refuse_other_file(os.path.join(folder, name), _HEADINGS[name])
        for name, entries in lists.items():
            lines = [f"# {_HEADINGS[name]}", *map(" ".join, sorted(entries)), ""]
            with output_file(os.path.join(folder, name)) as file:
                file.write("\n".join(lines).encode())

    @classmethod
    def read(cls, folder: str) -> "Corrections":
        """Read the lists in a folder. A missing one is empty, but at least one must be there."""
        if not any(os.path.exists(os.path.join(folder, name)) for name in _HEADINGS):
            raise InputError(f"{folder}: has none of {', '.join(_HEADINGS)}; `lm-build clean` writes them")
        insertion = {"".join(parts): parts for parts in _entries(folder, INSERTION)}
        removal, binding = ({(a, b) for a, b in _entries(folder, name)} for name in (REMOVAL, BINDING))
        return cls(insertion, removal, binding)

    def respaced(self, stream: TokenStream, work: Workspace) -> TokenStream:
        """Join the broken words, and then split the fused ones. A word may be both."""
        return _joined(stream, self.removal, "", work).mapped(
            lambda word: self.insertion.get(word, (word,)), work
        )

    def bound(self, stream: TokenStream, work: Workspace) -> TokenStream:
        """Join each listed root and affix into one token, with a ZWNJ."""
        return _joined(stream, self.binding, ZWNJ, work)


def _refuse_other_file(path: str, heading: str) -> None:
    """Raise an error if the path holds a file that does not start with our heading."""
    if os.path.isfile(path):
        with open(path, "rb") as file:
            if heading.encode() not in file.readline():
                raise InputError(
                    f"{path}: exists, and lm-build did not write it; move it, or name another folder"
                )


def _entries(folder: str, name: str) -> Iterator[tuple[str, ...]]:
    """Yield the words on each line of one list."""
    path = os.path.join(folder, name)
    for number, line in enumerate(read_lines(path) if os.path.exists(path) else (), 1):
        if parts := tuple(filter(None, map(word_key, line.partition("#")[0].replace(ZWNJ, " ").split()))):
            if len(parts) < 2 or (len(parts) > 2 and name != INSERTION) or not all(map(is_urdu, parts)):
                wanted = "two or more" if name == INSERTION else "two"
                raise InputError(
                    f"{path}, line {number}: expected {wanted} Urdu words; correct or delete the line"
                )
            yield parts


def _whole_sentences(stream: TokenStream) -> Iterator[Ids]:
    """Yield the stream in chunks that each end with a sentence."""
    rest: Ids = np.empty(0, np.int32)
    for chunk in stream.chunks():
        ids = np.concatenate([rest, chunk])
        end = int(np.flatnonzero(ids == EOS).max(initial=-1)) + 1
        rest = ids[end:]
        yield ids[:end]


def _joined(stream: TokenStream, pairs: Collection[Pair], separator: str, work: Workspace) -> TokenStream:
    """Replace each listed pair with one token. Of two pairs that overlap, the first is joined."""
    word_ids = {word: word_id for word_id, word in enumerate(stream.words)}
    rows = sorted(
        (word_ids[a], word_ids[b], a + separator + b) for a, b in pairs if a in word_ids and b in word_ids
    )
    if not rows:
        return stream
    firsts, seconds, wholes = zip(*rows)
    keys = pair_keys(np.array(firsts), np.array(seconds))
    replacements = np.array([word_ids.setdefault(word, len(word_ids)) for word in wholes], np.int32)
    path = work.path("tokens")
    with open(path, "wb") as file:
        for ids in _whole_sentences(stream):
            adjacent = pair_keys(ids[:-1], ids[1:])
            places = np.minimum(keys.searchsorted(adjacent), len(keys) - 1)
            hits = np.flatnonzero(keys[places] == adjacent)
            hits = hits[np.diff(hits, prepend=-2) > 1]
            ids[hits] = replacements[places[hits]]
            file.write(np.delete(ids, hits + 1).data)
    return TokenStream(path, list(word_ids))
