"""A bounded cache, as a dict that computes the values that it lacks."""

from collections.abc import Callable
from typing import TypeVar

Key = TypeVar("Key")
Value = TypeVar("Value")


class Memo(dict[Key, Value]):
    """Caches a function: `memo[key]` is `compute(key)`.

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
        """Make CPython store each key's hash beside it, as it does once a dict has had a non-string key.

        A look-up then need not fetch a colliding key from memory, which is most of its cost.
        """
        self[None] = None  # type: ignore[index, assignment]
        self.pop(None, None)  # type: ignore[arg-type]
