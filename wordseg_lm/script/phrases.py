"""Comparing short phrases whatever their Unicode form, and aligning the letters of two of them."""

import re
import unicodedata
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from wordseg_lm.memo import Memo
from wordseg_lm.script.letters import (
    ALPHABET,
    ARABIC_HEH,
    INVISIBLE,
    LETTER_EXTRAS,
    TATWEEL,
    ZWNJ,
    fold,
    normalize,
)

_PLAIN = re.compile(f"[{ALPHABET} ]*")
KEPT_SPACE = "\u205f"  # stands for a space that markup needs, since the model changes no space but U+0020
_SPACES = " \xa0" + KEPT_SPACE
_SEPARATOR = re.compile(rf"[\s{ZWNJ}]+")
_FILLER = re.compile(f"[{INVISIBLE}{TATWEEL}]")
_DIACRITIC = re.compile(f"[{LETTER_EXTRAS}]")
_CLUSTER = re.compile(rf"([\s{ZWNJ}]*)([{LETTER_EXTRAS}]*[^\s{ZWNJ}][{LETTER_EXTRAS}]*)")


def letter_key(text: str) -> str:
    """Return a phrase's folded letters, with no spacing. ہ and ھ share a key, since ه stands for both."""
    if not _PLAIN.fullmatch(text):
        text = fold(_SEPARATOR.sub("", text)).replace(ARABIC_HEH, "ہ")
    return text.replace(" ", "").replace("ھ", "ہ")


def spelling_key(text: str) -> str:
    """Return a phrase with its spacing and diacritics, in one form for all the ways to encode it."""
    if not _PLAIN.fullmatch(text):
        text = normalize(_FILLER.sub("", text)).replace(ARABIC_HEH, "ہ")
    return " ".join(text.split())


class Cluster(NamedTuple):
    """One character with its diacritics, and the spacing before it."""

    separator: str
    text: str

    @property
    def diacritics(self) -> str:
        return "".join(_DIACRITIC.findall(unicodedata.normalize("NFD", spelling_key(self.text))))


def clusters(text: str) -> list[Cluster]:
    """Split a phrase into clusters that add up to it, but for any spacing at its end."""
    return [Cluster(*cluster) for cluster in _CLUSTER.findall(text)]


def letter_clusters(text: str) -> list[Cluster]:
    """Split a phrase into one cluster for each character of its `letter_key`, decomposing any ligature."""
    letters = []
    for separator, cluster in clusters(text):
        size = len(letter_key(cluster))
        parts = [cluster] * size
        if size > 1:
            parts = [part.text for part in clusters(normalize(cluster))]
            parts = parts if len(parts) == size else list(fold(cluster))
        letters += [Cluster("" if index else separator, part) for index, part in enumerate(parts)]
    return letters


def _spacing(separator: str) -> str:
    """Return one form for the separators that a reader takes for a space. A tab or the like stays itself."""
    return " " if separator.strip(ZWNJ) and not separator.strip(_SPACES + ZWNJ) else separator


def _aligned(phrases: tuple[str, str]) -> list[tuple[Cluster, list[Cluster]]]:
    """Pair each cluster of a phrase with those of another that take its place, by least edit distance."""
    old, new = map(letter_clusters, phrases)
    old_texts, new_texts = [cluster.text for cluster in old], [cluster.text for cluster in new]
    if len(old) == len(new):
        return [(cluster, [other]) for cluster, other in zip(old, new)]
    from rapidfuzz.distance import Levenshtein  # slow to import

    shares: list[list[Cluster]] = [[] for _ in old]
    for tag, start, _, new_start, new_end in Levenshtein.opcodes(old_texts, new_texts).as_list():
        for offset, cluster in enumerate(new[new_start:new_end]):
            shares[max(0, start - 1) if tag == "insert" else start + offset].append(cluster)
    return list(zip(old, shares))


_alignments = Memo(_aligned, 4000)


def is_written_as(text: Sequence[Cluster], old: str, new: str) -> bool:
    """Say whether a text with the `letter_key` of `old` is an occurrence of it, for a rule that writes `new`.

    The text may have more diacritics, except on a letter whose diacritics the rule is about. It may have a
    ZWNJ for a space that the rule removes.
    """
    alignment = _alignments[old, new]
    if len(text) != len(alignment):
        return False
    for cluster, (wanted, share) in zip(text, alignment):
        spacing, is_removed = _spacing(cluster.separator), not share or not share[0].separator
        if spacing != _spacing(wanted.separator) and not (
            spacing == ZWNJ and wanted.separator and is_removed
        ):
            return False
        if len(share) == 1 and share[0].text != wanted.text and fold(share[0].text) == fold(wanted.text):
            if cluster.diacritics not in (wanted.diacritics, share[0].diacritics):
                return False
        elif cluster.text != wanted.text and not set(wanted.diacritics) <= set(cluster.diacritics):
            return False
        if cluster.text != wanted.text and {fold(cluster.text), fold(wanted.text)} == {"ہ", "ھ"}:
            return False
    return True


def rewritten(text: Sequence[Cluster], old: str, new: str) -> Iterator[Cluster]:
    """Yield what each cluster of an occurrence of `old` becomes, so that it reads as `new`.

    A letter that the rule leaves keeps its code points, and one that it replaces keeps its own diacritics.
    """
    for cluster, (wanted, share) in zip(text, _alignments[old, new]):
        separator = share[0].separator if share else ""
        if _spacing(separator) == _spacing(cluster.separator):
            separator = cluster.separator
        if len(share) == 1 and share[0].text == wanted.text:
            yield Cluster(separator, cluster.text)
            continue
        letters = "".join(other.separator * bool(index) + other.text for index, other in enumerate(share))
        own = _DIACRITIC.findall(spelling_key(cluster.text)) if share else []
        if fold(letters) != fold(wanted.text):  # a superscript alef says how its own letter is read
            own = [diacritic for diacritic in own if diacritic != "\u0670"]
        yield Cluster(separator, letters + "".join(c for c in own if c not in wanted.diacritics + letters))
