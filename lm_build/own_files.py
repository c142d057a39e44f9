"""Writing files under names that the user did not choose, and so never over a file of the user's."""

import os
import zlib
from collections.abc import Mapping

from wordseg_lm.errors import InputError
from wordseg_lm.files.atomic import output_file

_RECORD = ".lm-build"  # in the folder: a line for each file that was written there


def _entry(name: str, content: bytes) -> bytes:
    return b"%08x %b\n" % (zlib.crc32(content), os.fsencode(name))


def _content(path: str) -> bytes | None:
    if not os.path.isfile(path):
        return None
    with open(path, "rb") as file:
        return file.read()


def write_own_files(folder: str, files: Mapping[str, bytes]) -> None:
    """None is written unless each is new, unchanged, or as an earlier run left it."""
    record = set((_content(os.path.join(folder, _RECORD)) or b"").splitlines(keepends=True))
    for name, content in files.items():
        old = _content(path := os.path.join(folder, name))
        if old is not None and old != content and _entry(name, old) not in record:
            raise InputError(
                f"{path}: is not as lm-build wrote it, and would be lost; move it, or give -o another folder"
            )
    record.update(_entry(name, content) for name, content in files.items())
    for name, content in {_RECORD: b"".join(sorted(record)), **files}.items():
        os.makedirs(os.path.dirname(path := os.path.join(folder, name)), exist_ok=True)
        with output_file(path) as output:
            output.write(content)
