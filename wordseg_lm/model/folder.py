"""Names the files of a model folder, and opens them after checking them against its manifest."""

import json
import mmap
import os
import zlib
from collections.abc import Container
from functools import cache
from typing import IO, Any

from wordseg_lm.errors import ArgumentError, ModelError
from wordseg_lm.files import guard
from wordseg_lm.model.ngrams import NgramModel
from wordseg_lm.version import VERSION

FORMAT = 5
BUNDLED = os.path.join(os.path.dirname(os.path.dirname(os.path.abspath(__file__))), "bundled")

MANIFEST = "manifest.json"
WORD_MODEL, LIGATURE_MODEL = "words.bin", "ligatures.bin"
LETTER_MODEL, PIECE_MODEL, PIECES = "letters.bin", "pieces.bin", "pieces.model"
WORDS, RARE_WORDS, TRIE = "words.txt", "rare-words.txt", "dictionary.trie"
LABELLER, RESPELLINGS = "labeller.json", "respellings.json"
WEIGHTS, EDGES, AFFIXES, CHANNEL = "weights.json", "edges.i8", "affixes.json", "channel.tsv.gz"
JUDGE, VARIANTS = "judge.trees", "variants.json"
SUPPLEMENT, FOREIGN_LETTER_MODEL, CLUSTERS = "supplement.dawg", "foreign-letters.bin", "clusters.pmi"
_IN_EVERY_FORMAT = (
    *(WORD_MODEL, LIGATURE_MODEL, LETTER_MODEL, PIECE_MODEL, PIECES),
    *(WORDS, RARE_WORDS, LABELLER, RESPELLINGS),
)
_SINCE_FORMAT_2 = (*_IN_EVERY_FORMAT, TRIE, WEIGHTS, EDGES, AFFIXES, CHANNEL)
_SINCE_FORMAT_3 = (*_SINCE_FORMAT_2, JUDGE, VARIANTS)
_OPTIONAL = (SUPPLEMENT, FOREIGN_LETTER_MODEL, CLUSTERS)  # a folder with an older judge may lack these
JUDGE_FILES = (JUDGE, *_OPTIONAL)  # a judge takes what it was fitted with into another folder
FILES = (*_SINCE_FORMAT_3, *_OPTIONAL)
FILES_BY_FORMAT = {
    1: (*_IN_EVERY_FORMAT, "prefixes.txt"),
    2: _SINCE_FORMAT_2,
    3: _SINCE_FORMAT_3,
    4: _SINCE_FORMAT_3,
    FORMAT: _SINCE_FORMAT_3,
}
# A folder of format 1 or 2 has no judge. It takes any of these that it lacks from the bundled model.
_BORROWED = (EDGES, AFFIXES, CHANNEL, VARIANTS, *JUDGE_FILES)
_NGRAMS = (WORD_MODEL, LIGATURE_MODEL, LETTER_MODEL, PIECE_MODEL, FOREIGN_LETTER_MODEL)
# The pages of a mapped file are read when they are used, but it holds a file descriptor.
_MAPPED = (TRIE,)
OWNED = (MANIFEST, *FILES, *FILES_BY_FORMAT[1])  # what a build replaces

_CHECKED_BYTES = 64 << 20  # reading all of a huge model would undo the quick start that mmap gives
_BLOCK = 1 << 18
_REMEDY = "copy the folder again, or rebuild it with `lm-build model`"


def _fingerprint(file: IO[bytes]) -> dict[str, int]:
    """Return a file's size and checksum, as the manifest records them."""
    checksum = 0
    while file.tell() < _CHECKED_BYTES and (block := file.read(_BLOCK)):
        checksum = zlib.crc32(block, checksum)
    return {"bytes": os.fstat(file.fileno()).st_size, "crc32": checksum}


def _file_names(version: int, present: Container[str]) -> list[str]:
    """Return the files that a format requires, and the optional ones that are present."""
    return [*FILES_BY_FORMAT[version], *(name for name in _OPTIONAL if name in present)]


def write_manifest(folder: str, settings: dict[str, Any]) -> None:
    """Write the manifest of a folder that has been filled."""
    files = {}
    for name in _file_names(FORMAT, os.listdir(folder)):
        with open(os.path.join(folder, name), "rb") as part:
            files[name] = _fingerprint(part)
    with open(os.path.join(folder, MANIFEST), "w", encoding="utf-8", newline="\n") as file:
        json.dump({"format": FORMAT, "built_by": VERSION, **settings, "files": files}, file, indent=1)
        file.write("\n")


def read_manifest(folder: str) -> dict[str, Any]:
    """Return a folder's manifest. Raise `ModelError` if it is missing, damaged or of a later format."""
    path = os.path.join(folder, MANIFEST)
    if not os.path.isfile(path):
        what = f"has no {MANIFEST}" if os.path.isdir(folder) else "is not a folder"
        raise ModelError(f"{folder}: {what}, so it is no model; give a folder made by `lm-build model`")
    guard.reads(path)
    try:
        with open(path, "rb") as file:
            manifest: dict[str, Any] = json.load(file)
        if manifest["format"] > FORMAT:
            raise ModelError(
                f"{folder}: has model format {manifest['format']}, and wordseg-lm {VERSION} reads up to "
                f"{FORMAT}; upgrade wordseg-lm"
            )
        names = _file_names(manifest["format"], manifest["files"])
        manifest["files"] = {name: manifest["files"][name] for name in names}
        if manifest["space_tokens"] not in (1, 2):
            raise ValueError
    except (ValueError, KeyError, TypeError, RecursionError):
        raise ModelError(f"{path}: is damaged; {_REMEDY}") from None
    return manifest


class Files:
    """The open files of a model folder. Each is checked first, since KenLM would crash on some damage.

    They are all opened at once, so a later rebuild of the folder cannot mix two models.
    """

    def __init__(self, folder: str) -> None:
        self.manifest = read_manifest(folder)
        self.paths: dict[str, str] = {}  # a borrowed file lies in the bundled folder
        self.ngrams: dict[str, NgramModel] = {}
        self._contents: dict[str, bytes | mmap.mmap] = {}
        self._parsed: dict[str, Any] = {}
        for name in self.manifest["files"]:
            self._open(folder, name, self.manifest)
        if JUDGE not in self:
            bundled = read_manifest(BUNDLED)
            for name in _BORROWED:
                if name not in self and name in bundled["files"]:
                    self._open(BUNDLED, name, bundled)

    def _open(self, folder: str, name: str, manifest: dict[str, Any]) -> None:
        """Check one file against a manifest, and then load it, map it or read it."""
        path = os.path.join(folder, name)
        if not os.path.isfile(path):
            raise ModelError(f"{path}: is missing; {_REMEDY}")
        with open(path, "rb") as file:
            if _fingerprint(file) != manifest["files"][name]:
                raise ModelError(f"{path}: is damaged or was edited; {_REMEDY}")
            file.seek(0)
            guard.reads(path)
            self.paths[name] = os.path.abspath(path)
            if name in _NGRAMS:
                self.ngrams[name] = NgramModel(path)  # KenLM opens it again, by its name
                if not os.path.samestat(os.stat(path), os.fstat(file.fileno())):
                    raise ModelError(f"{folder}: was rebuilt while it was being opened; open it again")
            elif name in _MAPPED:
                self._contents[name] = mmap.mmap(file.fileno(), 0, access=mmap.ACCESS_READ)
            else:
                self._contents[name] = file.read()

    def __contains__(self, name: str) -> bool:
        return name in self.paths

    def data(self, name: str) -> bytes | mmap.mmap:
        return self._contents[name]

    def lines(self, name: str) -> list[str]:
        """Return the words of a file that has one to a line."""
        return self._contents[name][:].decode().split()

    def json(self, name: str) -> Any:
        """Return the value in a JSON file, which callers share. Its bytes are dropped, to save memory."""
        if (content := self._contents.get(name)) is not None:
            self._parsed[name] = json.loads(content[:], parse_float=cache(float))  # equal numbers are shared
            self._contents.pop(name, None)
        return self._parsed[name]


def path_of(given: object) -> str:
    """Return the path of a model that a user named. `bundled` is that model, unless a file has the name."""
    if not isinstance(given, str | os.PathLike):
        raise ArgumentError(f"the model is of type {type(given).__name__}; give its path")
    return BUNDLED if given == "bundled" and not os.path.exists("bundled") else os.fsdecode(given)


def model_file(given: str, name: str = WORD_MODEL) -> str:
    """Return the path of an n-gram model: `given` itself or, in a model folder, its checked file `name`."""
    if os.path.isdir(path := path_of(given)):
        Files(path)
        return os.path.join(path, name)
    if not os.path.exists(path) and path != "-":
        raise ModelError(f"{path}: no such model; check the path")
    return path
