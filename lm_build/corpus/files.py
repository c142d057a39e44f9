"""Finds the documents of a corpus, in files, folders and archives, plain or compressed."""

import io
import os
import shutil
import tarfile
import zipfile
import zlib
from collections.abc import Iterator, Sequence

from lm_build.workspace import Workspace
from wordseg_lm.errors import InputError
from wordseg_lm.files import signatures
from wordseg_lm.files.skipping import Skipped, one_file
from wordseg_lm.files.sources import (
    ChunkStream,
    decompress,
    display_name,
    files_under,
    peek,
    read_bytes,
    stream_chunks,
)

MAX_NESTING = 4  # archives inside archives
Document = tuple[str, Iterator[bytes]]  # its name and its content


def _is_hidden(member: str) -> bool:
    return any(part.startswith((".", "__MACOSX")) and part not in (".", "..") for part in member.split("/"))


def _tar_members(name: str, chunks: Iterator[bytes]) -> Iterator[Document]:
    with tarfile.open(fileobj=io.BufferedReader(ChunkStream(chunks)), mode="r|") as archive:
        for member in archive:
            if member.isfile() and not _is_hidden(member.name) and (stream := archive.extractfile(member)):
                yield f"{name}:{member.name}", _naming_damage(stream_chunks(stream), name)


def _zip_members(name: str, chunks: Iterator[bytes], work: Workspace) -> Iterator[Document]:
    path = work.path("archive.zip")  # its index is at the end, so it cannot be read as it arrives
    with open(path, "wb") as copy:
        shutil.copyfileobj(io.BufferedReader(ChunkStream(chunks)), copy)
    with zipfile.ZipFile(path) as archive:
        for member in sorted(archive.namelist()):
            if not member.endswith("/") and not _is_hidden(member):
                with archive.open(member) as stream:
                    yield f"{name}:{member}", _naming_damage(stream_chunks(stream), name)
    os.remove(path)


def _naming_damage(items: Iterator[bytes], name: str) -> Iterator[bytes]:
    """Pass a member's chunks through, and turn an archive's errors into one that names it."""
    try:
        yield from items
    except (tarfile.TarError, zipfile.BadZipFile, zlib.error, EOFError) as error:
        raise _damaged(name, error) from None


def _damaged(name: str, error: Exception) -> InputError:
    return InputError(f"{name}: the archive cannot be read ({error}); unpack it, or get a whole copy")


def _unpacked(name: str, chunks: Iterator[bytes], work: Workspace, depth: int = 0) -> Iterator[Document]:
    """Yield the file itself or, if it is an archive, every document inside it."""
    head, chunks = peek(chunks, 512)
    if not signatures.is_tar(head) and not signatures.is_zip(head):
        yield name, chunks
        return
    if depth == MAX_NESTING:
        raise InputError(f"{name}: archives are nested over {MAX_NESTING} deep; unpack the outer ones")
    members = _tar_members(name, chunks) if signatures.is_tar(head) else _zip_members(name, chunks, work)
    try:
        for member, content in members:
            yield from _unpacked(member, decompress(content, member), work, depth + 1)
    except (
        tarfile.TarError,
        zipfile.BadZipFile,
        RuntimeError,
        EOFError,
    ) as error:  # RuntimeError: a password
        raise _damaged(name, error) from None


def documents(paths: Sequence[str], work: Workspace, skipped: Skipped | None = None) -> Iterator[Document]:
    """Yield each document under the paths. Each must be read before the next is asked for."""
    for path in (file for given in paths for file in files_under(given)):
        with one_file(skipped):
            yield from _unpacked(display_name(path), read_bytes(path, work.progress.advance), work)
