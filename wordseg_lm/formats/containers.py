"""Share the handling of the binary formats, which are copied byte for byte if nothing in them changes."""

import shutil
import tempfile
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from functools import partial
from typing import IO, Any, NamedTuple

from wordseg_lm.formats.part import Part


class Rebuilt(NamedTuple):
    """A repaired part of a binary file. `content` is whatever its format's writer takes."""

    original: IO[bytes]  # the whole input
    is_changed: bool
    content: Any


def container_part(
    original: IO[bytes], texts: list[str], build: Callable[[list[str]], Any], **more: Any
) -> Part:
    """Return a part whose repairs `build` turns into content. `more` has other members of the `Part`."""

    def rebuilt(old: list[str], new: list[str]) -> Rebuilt:
        writable = more.get("writable") or list
        return Rebuilt(original, old != new and old != writable(new), build(new))

    return Part("".join(text + "\n" for text in texts), texts, partial(rebuilt, texts), **more)


@contextmanager
def staged(parts: Iterable[Rebuilt], output: IO[bytes]) -> Iterator[tuple[Iterator[Any], IO[bytes]]]:
    """Yield the parts' contents, and a temporary file to write them to.

    That file is then copied to `output`, or the input is if nothing changed.
    """
    original: IO[bytes] | None = None
    is_changed = False

    def contents() -> Iterator[Any]:
        nonlocal original, is_changed
        for part in parts:
            original = part.original
            is_changed |= part.is_changed
            yield part.content

    with tempfile.TemporaryFile() as stage:
        yield contents(), stage
        assert original is not None  # even an empty table has a part
        chosen = stage if is_changed else original
        chosen.seek(0)
        shutil.copyfileobj(chosen, output)
