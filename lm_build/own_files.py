"""Writes files whose names the user did not choose, without ever overwriting a file of the user's."""

import os
import zlib
from collections.abc import Mapping

from wordseg_lm.errors import InputError
from wordseg_lm.files.atomic import output_file

_LEDGER = ".lm-build"  # a file in the folder, with the checksum and name of each file that we wrote there


def _ledger_line(name: str, content: bytes) -> bytes:
    return b"%08x %b\n" % (zlib.crc32(content), os.fsencode(name))


def _read_if_present(path: str) -> bytes | None:
    if not os.path.isfile(path):
        return None
    with open(path, "rb") as file:
        return file.read()


def write_own_files(folder: str, files: Mapping[str, bytes]) -> None:
    """Write the files into a folder, or none of them if that would lose a file that we did not write.

    A file may be replaced only if it already has the new content, or is as an earlier run left it.
    """
    ledger = set((_read_if_present(os.path.join(folder, _LEDGER)) or b"").splitlines(keepends=True))
    for name, content in files.items():
        old = _read_if_present(path := os.path.join(folder, name))
        if old is not None and old != content and _ledger_line(name, old) not in ledger:
            raise InputError(
                f"{path}: is not as lm-build wrote it, and would be lost; move it, or give -o another folder"
            )
    ledger.update(_ledger_line(name, content) for name, content in files.items())
    for name, content in {_LEDGER: b"".join(sorted(ledger)), **files}.items():
        os.makedirs(os.path.dirname(path := os.path.join(folder, name)), exist_ok=True)
        with output_file(path) as output:
            output.write(content)
