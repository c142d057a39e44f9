"""The compressed formats: their suffixes, their first bytes, and the modules that read and write them."""

import importlib
import os
import re
import sys
from contextlib import AbstractContextManager, nullcontext
from types import ModuleType
from typing import IO, NamedTuple, cast


class Compression(NamedTuple):
    """A compressed format."""

    suffix: str
    signature: bytes  # a pattern for the first bytes
    module_name: str  # each of these modules has an `open` like that of gzip

    def module(self) -> ModuleType:
        """Import the module, which is left until such a file is met."""
        return importlib.import_module(self.module_name)


GZIP = Compression(".gz", rb"\x1f\x8b", "gzip")
COMPRESSIONS = (
    GZIP,
    Compression(".xz", rb"\xfd7zXZ\0", "lzma"),
    Compression(".bz2", rb"BZh\d(1AY&SY|\x17rE8P)", "bz2"),
    Compression(
        ".zst",
        rb"\x28\xb5\x2f\xfd|[\x50-\x5f]\x2a\x4d\x18",  # the second is a skippable frame
        "compression.zstd" if sys.version_info >= (3, 14) else "backports.zstd",
    ),
)


def compression_of_content(head: bytes) -> Compression | None:
    """Return the compression of a file that starts with `head`."""
    return next((each for each in COMPRESSIONS if re.match(each.signature, head)), None)


def compression_of_name(path: str) -> Compression | None:
    """Return the compression that a path's suffix names, in either letter case."""
    suffix = os.path.splitext(path)[1].lower()
    return next((each for each in COMPRESSIONS if each.suffix == suffix), None)


def without_compression_suffix(path: str) -> str:
    """Return "a.csv" for "a.csv.gz", and any other path as it is."""
    return os.path.splitext(path)[0] if compression_of_name(path) else path


def extension_of(path: str) -> str:
    """Return the extension that shows the kind of file, in lower case: ".csv" for "A.CSV.gz"."""
    return os.path.splitext(without_compression_suffix(path))[1].lower()


def compressing(stream: IO[bytes], compression: Compression | None) -> AbstractContextManager[IO[bytes]]:
    """Return a stream that compresses into `stream`, and leaves that open when it is closed."""
    if compression is None:
        return nullcontext(stream)
    if compression == GZIP:
        # With no name and no time in the header, the same input gives the same bytes.
        return cast(IO[bytes], compression.module().GzipFile("", "wb", 4, stream, mtime=0))
    return cast(IO[bytes], compression.module().open(stream, "wb"))
