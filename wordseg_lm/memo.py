"""A bounded cache that `map` can read at the speed of a dict."""

from collections.abc import Callable
from typing import Any, TypeVar

Key = TypeVar("Key")
Value = TypeVar("Value")


class Memo(dict[Key, Value]):
    """`memo[key]` is `compute(key)`.

    It is emptied when full, which keeps memory flat and needs no lock between threads. A key for
    which `keep` is false is never stored, so that long strings cannot fill it.
    """

    def __init__(
        self, compute: Callable[[Key], Value], size: int = 16_000, keep: Callable[[Key], bool] | None = None
    ) -> None:
        super().__init__()
        self._compute, self._size, self._keep = compute, size, keep

    def __missing__(self, key: Key) -> Value:
        value = self._compute(key)
        if self._keep is None or self._keep(key):
            if len(self) >= self._size:
                self.clear()
            self[key] = value
        return value


def is_short(text: str) -> bool:
    return len(text) <= 32


def quick_table() -> dict[Any, Any]:
    """An empty dict for strings. One that has had another kind of key stores each hash beside its key.

    It then need not fetch a key from memory to pass it over, which is most of the cost of a look-up.
    """
    table = {None: None}
    del table[None]
    return table
