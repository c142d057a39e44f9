"""Finds the id that KenLM gives each word of a model, which `query` prints and the bindings hide."""

import struct
from collections.abc import Callable

from wordseg_lm.files.arpa import ArpaFile
from wordseg_lm.model.binaries import TRIE, Header, is_binary, word_list


def _by_hash(path: str) -> Callable[[bytes], int]:
    """Look words up by their hashes, in a binary that does not list its words.

    A trie has the hashes in order. A probing table has a hash and an id in each bucket.
    """
    from wordseg_lm.model.word_hashes import word_hashes  # NumPy is slow to import

    header = Header.read(path)
    with open(path, "rb") as file:
        file.seek(len(header.written()))
        [listed], words = struct.unpack("<Q", file.read(8)), header.counts[0]
        if header.kind >= TRIE:
            hashes = struct.unpack(f"<{listed}Q", file.read(8 * listed))
            numbers = {key: number for number, key in enumerate(hashes, 1)}
        else:
            buckets = max(words + 1, int(header.multiplier * words))
            numbers = dict(struct.iter_unpack("<QI", file.read(12 * buckets)))
    return lambda word: numbers.get(int(word_hashes([word])[0]), 0)


def word_ids(path: str) -> Callable[[bytes], int]:
    """Return a function from a word to its id in the model, which is 0 for an unknown word."""
    if is_binary(path):
        numbers = {word: number for number, word in enumerate(word_list(path))}
        return (lambda word: numbers.get(word, 0)) if numbers else _by_hash(path)
    ids: dict[bytes, int] = {}
    count = 0
    for block in ArpaFile(path).blocks():
        for word in (fields[1] for fields in block.entries()):
            if word not in (b"<unk>", b"<UNK>"):
                ids.setdefault(word, count := count + 1)
        if block.is_last:
            break
    return lambda word: ids.get(word, 0)
