"""Write files and folders so that they appear whole or not at all."""

import io
import os
import re
import sys
from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator
from contextlib import contextmanager, suppress
from typing import IO, Any

from wordseg_lm.errors import InputError
from wordseg_lm.files import guard
from wordseg_lm.files.access import copy_access
from wordseg_lm.files.compression import compressing, compression_of_content, compression_of_name

_PARTIAL_NAME = re.compile(r"(?s)\.(.+)\.[0-9a-f]{8}\.partial")  # as `_partial_path` makes one
_NAME_IN_PARTIAL = 100  # characters
_DESCRIPTOR = re.compile(r"/dev/(stdout|stderr)|/(?:dev|proc/self)/fd/(\d{1,6})")


class NothingToWrite(Exception):
    """Raised while a file is being repaired in place, to leave it as it is."""


class _LabelledFile(io.FileIO):
    """A file whose errors name the output, so that they are not taken for those of a temporary file."""

    label = ""

    def write(self, data: Any, /) -> int:
        try:
            return super().write(data)
        except OSError as error:
            error.filename = self.label
            raise


def _writer(descriptor: int, label: str) -> IO[bytes]:
    raw = _LabelledFile(descriptor, "w")
    raw.label = label
    return io.BufferedWriter(raw)


def descriptor_of(path: str | None) -> int | None:
    """Return the file descriptor that a path such as /dev/stdout stands for, or None for other paths.

    Such a file is already open, and opening it again would empty it.
    """
    if path is None or path == "-":
        return 1
    for _ in range(9):
        if device := _DESCRIPTOR.fullmatch(os.path.abspath(path)):
            return int(device[2]) if device[2] else 1 if device[1] == "stdout" else 2
        if not os.path.islink(path):
            break
        path = os.path.join(os.path.dirname(path), os.readlink(path))
    return None


def _partial_path(path: str) -> str:
    """Return a hidden name in the same folder, from which a rename is atomic."""
    folder, name = os.path.split(path)
    return os.path.join(folder, f".{name[:_NAME_IN_PARTIAL]}.{os.urandom(4).hex()}.partial")


def remove_partial_files(paths: Iterable[str]) -> None:
    """Remove the hidden files that a killed process left beside these outputs."""
    names_by_folder = defaultdict[str, set[str]](set)
    for folder, name in map(os.path.split, map(os.path.realpath, paths)):
        names_by_folder[folder].add(name[:_NAME_IN_PARTIAL])
    for folder, names in names_by_folder.items():
        with suppress(OSError):
            for entry in os.listdir(folder):
                if (partial := _PARTIAL_NAME.fullmatch(entry)) and partial[1] in names:
                    os.remove(os.path.join(folder, entry))


def _unwritable(path: str, error: OSError) -> InputError:
    return InputError(f"{path}: cannot be written ({error.strerror}); choose another path")


def _status_if_replaceable(path: str) -> os.stat_result | None:
    """Return the status of an existing output, or None if there is none. Refuse a read-only one."""
    if not os.path.exists(path):
        return None
    if not os.access(path, os.W_OK) or not os.stat(path).st_mode & 0o222:
        raise InputError(f"{path}: is read-only; make it writable, or choose another path")
    return os.stat(path)


@contextmanager
def _replacing(path: str, is_repair: bool) -> Iterator[IO[bytes]]:
    """Yield a stream to a hidden file, which is renamed to `path` if the block ends without an error."""
    if os.path.isdir(path):
        raise InputError(f"{path}: is a folder; name a file to write")
    flags, descriptor = os.O_WRONLY | getattr(os, "O_BINARY", 0), descriptor_of(path)
    if descriptor is not None or (os.path.exists(path) and not os.path.isfile(path)):  # a device or a pipe
        with _writer(os.open(path, flags) if descriptor is None else os.dup(descriptor), path) as stream:
            yield stream
        return
    if not is_repair:
        guard.refuse_input(path)
    old, target = _status_if_replaceable(path), os.path.realpath(path)
    partial = _partial_path(target)
    try:
        try:
            descriptor = os.open(
                partial, flags | os.O_CREAT | os.O_EXCL, old.st_mode & 0o600 if old else 0o666
            )
        except OSError as error:
            raise _unwritable(path, error) from None
        with _writer(descriptor, path) as stream:
            yield stream
            stream.flush()
            os.fsync(stream.fileno())
        if old and os.path.exists(target):
            copy_access(target, partial)
        if is_repair:
            guard.refuse_changed(path)
        else:
            guard.refuse_input(path)  # again, since an input may have been opened only in the meantime
        os.replace(partial, target)
    except NothingToWrite:
        pass
    finally:
        with suppress(OSError):
            os.remove(partial)


@contextmanager
def output_file(path: str | None, is_repair: bool = False) -> Iterator[IO[bytes]]:
    """Yield a stream to standard output, or to a file that is replaced on success.

    The file is compressed if its name says so. It may be an input only if what is written `is_repair` of that
    very file, which then stays compressed as it was.
    """
    if path is None or path == "-":
        if sys.stdout is None:
            raise InputError("standard output is closed; give -o a file to write")
        yield sys.stdout.buffer
        sys.stdout.buffer.flush()
        return
    compression = compression_of_name(path)
    if is_repair:
        with open(path, "rb") as old:
            compression = compression_of_content(old.read(16))
    with _replacing(path, is_repair) as stream, compressing(stream, compression) as output:
        yield output


@contextmanager
def output_folder(path: str, owned: Collection[str]) -> Iterator[str]:
    """Yield a folder to fill, which takes the place of `path` on success.

    Whatever the old folder has that is not among the `owned` names is kept.
    """
    import shutil

    old, target = _status_if_replaceable(path), os.path.realpath(path)
    partial, earlier = _partial_path(target), _partial_path(target)
    try:
        try:
            os.makedirs(partial, 0o700 if old else 0o777)
        except OSError as error:
            raise _unwritable(path, error) from None
        yield partial
        if old:
            for name in filter(os.path.isfile, (os.path.join(target, name) for name in os.listdir(partial))):
                copy_access(name, os.path.join(partial, os.path.basename(name)))
            building = {*owned, *os.listdir(partial)}
            shutil.copytree(
                target, partial, True, lambda at, _: building if at == target else (), dirs_exist_ok=True
            )
            copy_access(target, partial)
            os.rename(target, earlier)
        os.rename(partial, target)
    finally:
        if os.path.exists(earlier) and not os.path.exists(target):
            os.rename(earlier, target)
        shutil.rmtree(partial, ignore_errors=True)
        shutil.rmtree(earlier, ignore_errors=True)
