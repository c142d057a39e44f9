"""A cache: a dict that computes what it lacks, and that has a bounded size."""

from collections.abc import Callable
from typing import TypeVar

Key = TypeVar("Key")
Value = TypeVar("Value")


class Memo(dict[Key, Value]):
    """`memo[key]` is `compute(key)`.

    It is emptied when full, which keeps memory flat and needs no lock between threads. A string of more
    than `longest` characters is never stored as a key, so that long strings cannot fill the memory.
    """

    __slots__ = ("_compute", "_longest", "_size")

    def __init__(self, compute: Callable[[Key], Value], size: int = 16_000, longest: int = 32) -> None:
        self._compute, self._size, self._longest = compute, size, longest
        self._store_hashes()

    def __missing__(self, key: Key) -> Value:
        return self.keep(key, self._compute(key))

    def keep(self, key: Key, value: Value) -> Value:
        """Store a value that is already known, and return it."""
        if not isinstance(key, str) or len(key) <= self._longest:
            if len(self) >= self._size:
                self.clear()
                self._store_hashes()
            self[key] = value
        return value

    def _store_hashes(self) -> None:
        """A dict that has had a key other than a string stores each hash beside its key.

        It then need not fetch a key from memory to pass it over, which is most of the cost of a look-up.
        """
        self[None] = None  # type: ignore[index, assignment]
        self.pop(None, None)  # type: ignore[arg-type]
