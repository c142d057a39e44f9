import random

import pytest

from lm_build.training.double_array import double_array
from wordseg_lm.model.entries import ABSENT, COMMON, PREFIX, RARE, prefixes
from wordseg_lm.model.trie import Trie


@pytest.mark.parametrize("size", [1, 30, 3000])
def test_the_trie_has_its_words_and_no_others_in_any_order(size):
    chance = random.Random(size)
    strings = ["".join(chance.choices("ابتدرسکلمنوہیے<", k=chance.randint(1, 7))) for _ in range(2 * size)]
    entries = {word: chance.choice([RARE, COMMON, -RARE, -COMMON]) for word in strings[:size]}
    expected = {start: PREFIX for word in entries for start in prefixes(word)} | entries
    trie = Trie(double_array(entries))
    assert [key for key in [*expected, *strings] if trie.entry(key) != expected.get(key, ABSENT)] == []
