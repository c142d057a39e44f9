"""The layout of a model folder, and its manifest."""

import json
import mmap
import os
import zlib
from typing import Any

from wordseg_lm.errors import ArgumentError, ModelError
from wordseg_lm.version import VERSION

FORMAT = 2
BUNDLED = os.path.join(os.path.dirname(os.path.dirname(os.path.abspath(__file__))), "bundled")

MANIFEST = "manifest.json"
WORD_MODEL, LIGATURE_MODEL = "words.bin", "ligatures.bin"
LETTER_MODEL, PIECE_MODEL, PIECES = "letters.bin", "pieces.bin", "pieces.model"
WORDS, RARE_WORDS, TRIE = "words.txt", "rare-words.txt", "dictionary.trie"
LABELLER, RESPELLINGS = "labeller.json", "respellings.json"
WEIGHTS, EDGES, AFFIXES, CHANNEL = "weights.json", "edges.i8", "affixes.json", "channel.tsv.gz"
_IN_EVERY_FORMAT = (
    *(WORD_MODEL, LIGATURE_MODEL, LETTER_MODEL, PIECE_MODEL, PIECES),
    *(WORDS, RARE_WORDS, LABELLER, RESPELLINGS),
)
FILES = (*_IN_EVERY_FORMAT, TRIE, WEIGHTS, EDGES, AFFIXES, CHANNEL)
FILES_BY_FORMAT = {1: (*_IN_EVERY_FORMAT, "prefixes.txt"), FORMAT: FILES}
OWNED = (MANIFEST, *FILES, *FILES_BY_FORMAT[1])  # what a build replaces

_CHECKED_BYTES = 64 << 20  # reading all of a huge model would undo the quick start that mmap gives
_BLOCK = 1 << 18
_REMEDY = "copy the folder again, or rebuild it with `lm-build model`"


def _fingerprint(path: str) -> dict[str, int]:
    checksum = 0
    with open(path, "rb") as file:
        while file.tell() < _CHECKED_BYTES and (block := file.read(_BLOCK)):
            checksum = zlib.crc32(block, checksum)
    return {"bytes": os.path.getsize(path), "crc32": checksum}


def write_manifest(folder: str, settings: dict[str, Any]) -> None:
    files = {name: _fingerprint(os.path.join(folder, name)) for name in FILES}
    with open(os.path.join(folder, MANIFEST), "w", encoding="utf-8", newline="\n") as file:
        json.dump({"format": FORMAT, "built_by": VERSION, **settings, "files": files}, file, indent=1)
        file.write("\n")


def read_manifest(folder: str) -> dict[str, Any]:
    """The manifest of a folder whose files are all there and whole. KenLM would crash on some damage."""
    path = os.path.join(folder, MANIFEST)
    if not os.path.isfile(path):
        what = f"has no {MANIFEST}" if os.path.isdir(folder) else "is not a folder"
        raise ModelError(f"{folder}: {what}, so it is no model; give a folder made by `lm-build model`")
    try:
        with open(path, "rb") as file:
            manifest: dict[str, Any] = json.load(file)
        if manifest["format"] > FORMAT:
            raise ModelError(
                f"{folder}: has model format {manifest['format']}, and wordseg-lm {VERSION} reads up to "
                f"{FORMAT}; upgrade wordseg-lm"
            )
        expected = {name: manifest["files"][name] for name in FILES_BY_FORMAT[manifest["format"]]}
        if manifest["space_tokens"] not in (1, 2):
            raise ValueError
    except (ValueError, KeyError, TypeError, RecursionError):
        raise ModelError(f"{path}: is damaged; {_REMEDY}") from None
    for name, fingerprint in expected.items():
        path = os.path.join(folder, name)
        if not os.path.isfile(path):
            raise ModelError(f"{path}: is missing; {_REMEDY}")
        if _fingerprint(path) != fingerprint:
            raise ModelError(f"{path}: is damaged or was edited; {_REMEDY}")
    return manifest


def path_of(given: object) -> str:
    """A path that a user gave for a model. The name `bundled` stands for that one, unless a file has it."""
    if not isinstance(given, str | os.PathLike):
        raise ArgumentError(f"the model is of type {type(given).__name__}; give its path")
    return BUNDLED if given == "bundled" and not os.path.exists("bundled") else os.fsdecode(given)


def model_file(given: str, name: str = WORD_MODEL) -> str:
    """A file itself, or one file of a model folder that has been checked."""
    if os.path.isdir(path := path_of(given)):
        read_manifest(path)
        return os.path.join(path, name)
    if not os.path.exists(path) and path != "-":
        raise ModelError(f"{path}: no such model; check the path")
    return path


def part(folder: str, manifest: dict[str, Any], name: str) -> str:
    """The folder to read a file from. What an earlier format lacks is the bundled model's."""
    return folder if name in manifest["files"] else BUNDLED


def read_bytes(folder: str, name: str) -> bytes:
    with open(os.path.join(folder, name), "rb") as file:
        return file.read()


def mapped(folder: str, name: str) -> mmap.mmap:
    """Pages are read when they are used, and shared between processes."""
    with open(os.path.join(folder, name), "rb") as file:
        return mmap.mmap(file.fileno(), 0, access=mmap.ACCESS_READ)


def read_list(folder: str, name: str) -> list[str]:
    return read_bytes(folder, name).decode().split()


def read_json(folder: str, name: str) -> Any:
    return json.loads(read_bytes(folder, name))
