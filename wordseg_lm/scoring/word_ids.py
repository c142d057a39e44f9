"""The number that KenLM gives each word of a model, which `query` prints and the bindings keep back."""

import struct
from collections.abc import Callable

from wordseg_lm.files.arpa import ArpaFile
from wordseg_lm.model.opening import is_binary

_MULTIPLIER, _MASK = 0xC6A4A7935BD1E995, (1 << 64) - 1
_PARAMETERS_AT, _PARAMETERS = 88, struct.Struct("<B3xfi8xQ")  # order, probing multiplier, type, unigrams
_FIRST_TRIE = 2


def _murmur(data: bytes) -> int:
    state, whole = len(data) * _MULTIPLIER & _MASK, len(data) // 8 * 8
    for (block,) in struct.iter_unpack("<Q", data[:whole]):
        block = block * _MULTIPLIER & _MASK
        state = (state ^ (block ^ block >> 47) * _MULTIPLIER) * _MULTIPLIER & _MASK
    if whole < len(data):
        state = (state ^ int.from_bytes(data[whole:], "little")) * _MULTIPLIER & _MASK
    state = (state ^ state >> 47) * _MULTIPLIER & _MASK
    return state ^ state >> 47


def _by_hash(path: str) -> dict[int, int]:
    """A trie lists the hashes in order. A probing table has a hash and a number in each bucket."""
    with open(path, "rb") as file:
        file.seek(_PARAMETERS_AT)
        order, multiplier, kind, words = _PARAMETERS.unpack(file.read(_PARAMETERS.size))
        file.seek(-(-(file.tell() + 8 * (order - 1)) // 8) * 8)
        [listed] = struct.unpack("<Q", file.read(8))
        if kind >= _FIRST_TRIE:
            return {
                key: number
                for number, (key,) in enumerate(struct.iter_unpack("<Q", file.read(8 * listed)), 1)
            }
        return dict(struct.iter_unpack("<QI", file.read(12 * max(words + 1, int(multiplier * words)))))


def word_ids(path: str) -> Callable[[bytes], int]:
    if is_binary(path):
        numbers = _by_hash(path)
        return lambda word: numbers.get(_murmur(word), 0)
    ids: dict[bytes, int] = {}
    count = 0
    for block in ArpaFile(path).blocks():
        for word in (fields[1] for fields in block.entries()):
            if word not in (b"<unk>", b"<UNK>"):
                ids.setdefault(word, count := count + 1)
        if block.is_last:
            break
    return lambda word: ids.get(word, 0)
