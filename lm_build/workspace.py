"""The memory, temporary folder and progress bar that one build works with."""

import itertools
import os
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field

from wordseg_lm.errors import InputError
from wordseg_lm.files.progress import Progress

DEFAULT_MEMORY = 1 << 30


@dataclass
class Workspace:
    folder: str
    memory: int
    progress: Progress
    _serial: Iterator[int] = field(default_factory=itertools.count)

    def path(self, name: str) -> str:
        """A path in the temporary folder that nothing else has."""
        return os.path.join(self.folder, f"{next(self._serial)}-{name}")


@contextmanager
def workspace(temp: str | None = None, memory: int = DEFAULT_MEMORY) -> Iterator[Workspace]:
    """A workspace whose files are removed however the build ends."""
    try:
        folder = tempfile.TemporaryDirectory(prefix="lm-build-", dir=temp, ignore_cleanup_errors=True)
    except OSError as error:
        raise InputError(f"{temp}: cannot hold temporary files ({error.strerror}); change --temp") from None
    with folder, Progress() as progress:
        yield Workspace(os.path.abspath(folder.name), memory, progress)
