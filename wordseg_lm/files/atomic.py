"""Files and folders that appear whole or not at all."""

import importlib
import os
import sys
from collections.abc import Collection, Iterator
from contextlib import contextmanager, suppress
from typing import IO

from wordseg_lm.errors import InputError

_COMPRESSORS = {".xz": "lzma", ".bz2": "bz2"}


def _beside(path: str) -> str:
    """A hidden name in the same folder, from which a rename is atomic."""
    folder, name = os.path.split(path)
    return os.path.join(folder, f".{name[:100]}.{os.urandom(4).hex()}.partial")


def _unwritable(path: str, error: OSError) -> InputError:
    return InputError(f"{path}: cannot be written ({error.strerror}); choose another path")


@contextmanager
def _replacing(path: str) -> Iterator[IO[bytes]]:
    if os.path.isdir(path):
        raise InputError(f"{path}: is a folder; name a file to write")
    if os.path.exists(path) and not os.path.isfile(path):  # a device or a pipe is not to be replaced
        with open(path, "wb") as stream:
            yield stream
        return
    target = os.path.realpath(path)
    partial = _beside(target)
    try:
        stream = open(partial, "xb")  # noqa: SIM115
    except OSError as error:
        raise _unwritable(path, error) from None
    try:
        with stream:
            yield stream
            stream.flush()
            os.fsync(stream.fileno())
        if os.path.exists(target):
            os.chmod(partial, os.stat(target).st_mode)
        os.replace(partial, target)
    finally:
        with suppress(FileNotFoundError):
            os.remove(partial)


@contextmanager
def output_file(path: str | None) -> Iterator[IO[bytes]]:
    """Standard output, or a file that is replaced on success and compressed if its name says so."""
    if path is None or path == "-":
        yield sys.stdout.buffer
        sys.stdout.buffer.flush()
        return
    suffix = os.path.splitext(path)[1]
    with _replacing(path) as stream:
        if suffix == ".gz":
            # With no name and no time in the header, the same input gives the same bytes.
            with importlib.import_module("gzip").GzipFile("", "wb", 4, stream, mtime=0) as packed:
                yield packed
        elif suffix in _COMPRESSORS:
            with importlib.import_module(_COMPRESSORS[suffix]).open(stream, "wb") as packed:
                yield packed
        else:
            yield stream


@contextmanager
def output_folder(path: str, owned: Collection[str]) -> Iterator[str]:
    """A folder to fill, which takes the place of `path` on success. What is there and not `owned` is kept."""
    import shutil

    target = os.path.realpath(path)
    partial, earlier = _beside(target), _beside(target)
    try:
        os.makedirs(partial)
    except OSError as error:
        raise _unwritable(path, error) from None
    try:
        yield partial
        if os.path.exists(target):
            building = {*owned, *os.listdir(partial)}
            shutil.copytree(
                target, partial, True, lambda at, _: building if at == target else (), dirs_exist_ok=True
            )
            os.rename(target, earlier)
        os.rename(partial, target)
    finally:
        if os.path.exists(earlier) and not os.path.exists(target):
            os.rename(earlier, target)
        shutil.rmtree(partial, ignore_errors=True)
        shutil.rmtree(earlier, ignore_errors=True)
