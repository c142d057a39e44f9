"""The dictionary, and the table of words: all that is known of a word, whatever its context.

Only `Lexicon` writes a row of the table. Each column follows from the model and the word alone, so no result
depends on which words were met before.
"""

from collections.abc import Collection
from math import inf

from wordseg_lm.memo import Memo
from wordseg_lm.model.entries import (
    ABSENT,
    CASE_MARKER,
    COMMON,
    FURTHEST_MOVE,
    LETTER_BITS,
    MAX_PAIR_LENGTH,
    MIN_RUN_ON_LENGTH,
    NEVER,
    NOWHERE,
    OTHER_LETTER_BIT,
    PREFIX,
    RARE,
    ROOT,
    UNKNOWN_SHARE,
    heh_variants,
    is_run_on,
)
from wordseg_lm.model.ngrams import NgramModel
from wordseg_lm.model.spelling import Spelling
from wordseg_lm.model.supplement import Supplement, log_probability_of
from wordseg_lm.model.trie import Trie
from wordseg_lm.model.weights import Weights
from wordseg_lm.script.atoms import STOP, UNKNOWN
from wordseg_lm.script.function_words import OF_OTHER_LANGUAGES
from wordseg_lm.script.letters import (
    ALPHABET,
    ARABIC_HEH,
    BARI_YE,
    NEVER_FIRST,
    OPEN_ENDED,
    with_inner_ye,
)

_ENDINGS = ("وں", "یں", "ات", "ین", "ی", "یاں", "یوں", "ز", "س")  # with Persian and English plurals
_VERB_ENDINGS = ("نا", "نے", "نی", "تا", "تے", "تی")
_CAUSATIVE_FORMS = (*_VERB_ENDINGS, "یا", "ئے", "ئی", "ئیں")
_LAST_LETTERS = "".join({ending[-1] for ending in _ENDINGS + _VERB_ENDINGS})
_SHORTEST_STEM, _USUAL_LENGTH = 4, 8  # letters
_INNER_BARI_YE = 2.0  # the cost of reading ے as ی
_USUAL = -4.5  # the log10 frequency of a word that may be cut off an unknown one
_LEAST_GAIN = -1.7  # in log10. Context cannot save a cut that the word model dislikes more than this.
_MOST_UNLISTED, _MOST_SPELT = 6000, 3000  # rows, and costs of strings that may never get one
_RARE_IN_URDU = -3.8  # log10 frequency
_ARTICLES = ("ال", "وال", "بال", "لل")
_UNSET = 1e9  # in a column that has not been filled


class Word:
    """A row of the table. A line holds its rows themselves, so none is dropped while it is in use."""

    key: str  # its letters, with each ه read as ہ or ھ, or the name of its class
    text: str  # as the word model knows it
    length: int  # in a line's letters
    is_class: bool  # it stands for a number, a Latin word or a mark of punctuation
    is_open_ended: bool  # its last letter joins nothing
    node: int  # in the trie
    entry: int  # its kind of dictionary entry
    score: float  # the word model's, out of context
    cost: float  # on top of that, from its letters alone. The judge was fitted on this cost.
    frequency: float  # the score less the cost
    letter_cost: float  # of its spelling, or 0 if that does not count
    is_foreign: bool  # it is a function word of another language, and rare in Urdu
    has_article: bool  # it is rare, and has Arabic's article or its feminine ending
    # The rest are filled when they are first needed.
    search_cost: float  # as `cost`, from its letters and its pieces
    nearest: float  # the score of the commonest word that is one letter away
    cuts: "tuple[list[Word], ...] | None"  # the ways to cut it into two words
    best_cut: float  # the most that one of them gains
    initial: int  # the bit of its first letter, in a set of letters
    followers: int  # the set of letters with which a longer word may go on from it
    # For one letter, two and so on: the frequency of the word that is left without them, if any is.
    heads: list[float]  # without its last letters,
    rests: list[float]  # and without its first
    tails: list[int]  # the trie's node for those last letters
    best_head: float
    best_rest: float


class Lexicon:
    """`own` are a user's own words."""

    def __init__(
        self,
        trie: Trie,
        supplement: Supplement,
        ngrams: NgramModel,
        spelling: Spelling,
        weights: Weights,
        own: Collection[str] = (),
    ) -> None:
        self.trie, self.supplement, self._spelling, self._own = trie, supplement, spelling, set(own)
        self._score_letters, self._letter_costs = spelling.score_letters, dict[str, float]()
        self._kenlm, self._phrase, self._each = ngrams.kenlm, ngrams.kenlm.score, ngrams.kenlm.full_scores
        self._costs = {name[5:]: value for name, value in weights.items() if name.startswith("word.")}
        self._unknown = ngrams.phrase(UNKNOWN)
        self._base, self._rate = self._costs["unknown"], self._costs["spelling"]
        self._supplement_cost = self._costs["supplement"]
        least = -UNKNOWN_SHARE - self._costs["own"]
        self._favoured = {word for word in own if not self.has(word) or ngrams.phrase(word) < least}
        trie.add([(word, RARE) for word in sorted(self._favoured)])
        self._by_node: list[Word | None] = [None] * trie.size()
        self._unlisted = Memo(self._new, _MOST_UNLISTED)

    def has(self, key: str) -> bool:
        """True for a word of the word model."""
        return abs(self.trie.entry(key)) == COMMON

    def lists(self, key: str) -> bool:
        """True for any word of the dictionary."""
        entry = self.trie.entry(key)
        return entry != ABSENT and entry != PREFIX

    def loose_entry(self, key: str) -> int:
        """As the trie's entry, with ه for ہ or ھ. `word` then says which word it is."""
        if ARABIC_HEH not in key:
            return self.trie.entry(key)
        found = {self.trie.entry(variant) for variant in heh_variants(key)} - {ABSENT}
        return (RARE if max(found) > 0 else min(found)) if found else ABSENT

    def word(self, key: str) -> Word:
        """The row of any string."""
        node = self.trie.walk(ROOT, key, 0, len(key))
        entry = self.trie.entry_at(node)
        return self._unlisted[key] if entry in (ABSENT, PREFIX) else self.met(node) or self.meet(node, key)

    def met(self, node: int) -> Word | None:
        """The dictionary's word at a node, if it has a row. This needs no string, so try it before `meet`."""
        return self._by_node[node]

    def meet(self, node: int, key: str) -> Word:
        word = self._by_node[node] = self._new(key)
        return word

    def typed(self, key: str) -> Word:
        """As `word`, for a typist's token, in which an inner ے stands for ی."""
        word = self.word(key)
        if word.key.find(BARI_YE, 0, -1) < 0:
            return word
        meant, word = self.word(with_inner_ye(word.key)), self._new(word.key)
        word.text, word.score, word.cost = meant.text, meant.score, _INNER_BARI_YE + meant.cost
        word.frequency = word.score - word.cost
        if meant.text in self._own:
            word.entry = COMMON
        return word

    def _new(self, key: str) -> Word:
        if ARABIC_HEH in key:
            return self.word(max(heh_variants(key), key=self.frequency))
        word = Word.__new__(Word)
        word.key = word.text = key
        word.is_class = key.startswith("<")
        word.length = 1 if word.is_class else len(key)
        word.is_open_ended = key != "" and key[-1] in OPEN_ENDED
        word.node = self.trie.walk(ROOT, key, 0, len(key))
        word.entry = self.trie.entry_at(word.node)
        word.score = self._phrase(key.encode(), False, False)
        word.letter_cost, word.search_cost, word.nearest, word.cuts = 0.0, _UNSET, _UNSET, None
        if key in self._favoured:
            word.cost = word.search_cost = word.score + UNKNOWN_SHARE + self._costs["own"]
        elif abs(word.entry) == COMMON:
            is_lone_letter = word.entry < 0 and len(key) == 1
            word.cost = word.search_cost = self._costs["lone_letter"] if is_lone_letter else 0.0
        else:
            word.letter_cost = self.letter_cost(key)
            word.cost = self._cost(word, word.letter_cost)
        word.frequency = word.score - word.cost
        word.is_foreign = word.frequency <= _RARE_IN_URDU and key in OF_OTHER_LANGUAGES
        word.has_article = word.frequency <= _RARE_IN_URDU and (
            key.startswith(_ARTICLES) or key.endswith("ۃ")
        )
        if key in self._own:
            word.entry = COMMON
        return word

    def letter_cost(self, key: str) -> float:
        cost = self._letter_costs.get(key)
        if cost is None:
            if len(self._letter_costs) >= _MOST_SPELT or len(key) > MAX_PAIR_LENGTH:
                self._letter_costs.clear()
            # `join` would make a string of each letter.
            cost = self._letter_costs[key] = -self._score_letters(key.replace("", " ").encode())
        return cost

    def _cost(self, word: Word, spelling: float) -> float:
        """Of a word that the word model lacks, from the cost of its spelling."""
        key, costs = word.key, self._costs
        cost = self._base + self._rate * spelling
        cost += costs["length"] * max(0, len(key) - _USUAL_LENGTH)
        cost += costs["run_on"] * self._ends_in_case_marker(key)
        if abs(word.entry) == RARE:
            cost = min(cost, costs["rare"])
        elif self._is_inflected(key):
            cost = min(cost, costs["inflected"])
        if cell := self.supplement.find(key):
            cost = min(cost, self._supplement_cost - log_probability_of(cell) - UNKNOWN_SHARE)
        if key.encode() in self._kenlm:  # a piece of a broken word, which the word model charges for already
            return max(0.0, cost + UNKNOWN_SHARE + word.score)
        return cost + (self._unknown + UNKNOWN_SHARE)

    def _ends_in_case_marker(self, key: str) -> bool:
        ending = self.listed(key, len(key) - 2, len(key)) if len(key) >= MIN_RUN_ON_LENGTH else None
        return ending is not None and is_run_on(key, ending.score)

    def _is_inflected(self, key: str) -> bool:
        if len(key) <= _SHORTEST_STEM or key[-1] not in _LAST_LETTERS:
            return False
        if key[-3] == "ا" and key.endswith(_VERB_ENDINGS):  # a causative
            for ending in _CAUSATIVE_FORMS:
                if self.lists(key[:-2] + ending):
                    return True
        if key.endswith(_ENDINGS):
            for ending in _ENDINGS:
                size = len(key) - len(ending)
                if size >= _SHORTEST_STEM and key.endswith(ending) and self.has(key[:size]):
                    return True
        return False

    def search_cost(self, word: Word) -> float:
        if word.search_cost == _UNSET:
            word.search_cost = self._cost(word, self._spelling.cost(word.key, word.letter_cost))
        return word.search_cost

    def frequency(self, key: str) -> float:
        """The log10 probability of any string out of context, at the search's cost."""
        word = self.word(key)
        return word.score - self.search_cost(word)

    def rough_cost(self, key: str) -> float:
        """Of a string that is not in the dictionary, from its letters alone."""
        return self._base + self._rate * self.letter_cost(key) + (self._unknown + UNKNOWN_SHARE)

    def may_cost_under(self, key: str, limit: float) -> bool:
        """A quick look at such a string."""
        cell = self.supplement.find(key)
        if cell and self._supplement_cost - log_probability_of(cell) + self._unknown < limit:
            return True
        return ARABIC_HEH in key or self.rough_cost(key) < limit or self._is_inflected(key)

    def if_likely(self, key: str, least: float) -> Word | None:
        """A typed word, unless a quick look at its letters shows that its frequency is below `least`."""
        if key[0] in NEVER_FIRST:
            return None
        if self.lists(key) or (len(key) > 2 and self.may_cost_under(key, self._unknown - least)):
            return self.typed(key)
        return None

    def listed(self, key: str, start: int, end: int) -> Word | None:
        """The dictionary's word that `key[start:end]` spells, unless it is a short and unlikely one."""
        node = self.trie.walk(ROOT, key, start, end)
        if self.trie.entry_at(node) <= 0:
            return None
        return self.met(node) or self.meet(node, key[start:end])

    def together(self, words: list[Word]) -> float:
        """The log10 probability of some words in a row, out of context."""
        word = words[0]
        if len(words) == 1:
            return word.frequency
        texts, cost = [], 0.0
        for word in words:
            texts.append(word.text)
            cost += word.cost
        score: float = self._phrase(" ".join(texts).encode(), False, False)
        return score - cost

    def scores(self, words: list[Word]) -> list[float]:
        """The word model's score of each word after those before it. A stop starts a new sentence.

        The bindings are far quicker with the bytes of a phrase than with one word at a time.
        """
        found: list[float] = []
        texts = []
        for word in words:
            texts.append(word.text)
            if (word.is_class and word.text == STOP) or len(found) + len(texts) == len(words):
                for score, _, _ in self._each(" ".join(texts).encode(), len(found) > 0, False):
                    found.append(score)
                texts = []
        return found

    def least_to_cut(self, word: Word) -> float:
        """The frequency that the parts of a word must pass, for a cut to be worth a look."""
        return word.frequency + _LEAST_GAIN

    def analyse(self, word: Word) -> None:
        """Fill the columns from `cuts` on, which only typed text needs."""
        key, size = word.key, word.length
        word.initial, word.followers = (
            LETTER_BITS.get(key[:1], OTHER_LETTER_BIT),
            self.trie.followers(word.node),
        )
        heads, rests, tails = [-inf] * FURTHEST_MOVE, [-inf] * FURTHEST_MOVE, [NOWHERE] * FURTHEST_MOVE
        best_head = best_rest = -inf
        for moved in range(1, min(FURTHEST_MOVE + 1, size)):
            head, rest = self.listed(key, 0, size - moved), self.listed(key, moved, size)
            if rest is not None:
                rests[moved - 1], best_rest = rest.frequency, max(best_rest, rest.frequency)
            if head is not None and (tail := self.trie.walk(ROOT, key, size - moved, size)) != NOWHERE:
                heads[moved - 1], best_head = head.frequency, max(best_head, head.frequency)
                tails[moved - 1] = tail
        word.heads, word.rests, word.tails = heads, rests, tails
        word.best_head, word.best_rest = best_head, best_rest
        cuts, best = [], -inf
        for at in range(1, size if size <= MAX_PAIR_LENGTH else 0):
            parts = self._cut(word, at)
            if parts is not None and (frequency := self.together(parts)) > self.least_to_cut(word):
                cuts.append(parts)
                best = max(best, frequency - word.frequency)
        word.best_cut = best
        word.cuts = tuple(cuts)  # last, since it tells another thread that the rest is there

    def _cut(self, word: Word, at: int) -> list[Word] | None:
        """Into two words, of which one may be unknown if the other is usual."""
        key = word.key
        first = self.listed(key, 0, at)
        if first is None and word.entry == COMMON:
            return None
        second = self.listed(key, at, len(key))
        if word.entry != COMMON:
            is_hidden = key[at - 1] in OPEN_ENDED
            if second is None and first is not None and is_hidden and first.frequency > _USUAL:
                second = self.if_likely(key[at:], word.frequency - first.frequency - 1)
            elif (
                first is None
                and second is not None
                and second.frequency > (_USUAL if is_hidden else CASE_MARKER)
            ):
                first = self.if_likely(key[:at], word.frequency - second.frequency - 1)
        return None if first is None or second is None else [first, second]

    def nearest(self, word: Word) -> float:
        """For a token that may be misspelt: the score of the commonest word that is one letter away."""
        if word.entry == COMMON:
            return word.frequency
        if word.nearest == _UNSET:
            key, node, best = word.text, ROOT, NEVER
            for at in range(min(len(key), MAX_PAIR_LENGTH) + 1):
                if at < len(key):  # a letter too many, or two letters swapped
                    best = max(best, self._with(key, at, 0, at + 1, node))
                    swapped = key[:at] + key[at + 1 : at + 2] + key[at : at + 1] + key[at + 2 :]
                    best = max(best, self._with(swapped, at, 0, at, node))
                for letter in ALPHABET:
                    below = self.trie.child(node, ord(letter))
                    if below != NOWHERE:  # a letter missing, or a wrong one
                        best = max(best, self._with(key, at, ord(letter), at, below))
                        best = max(best, self._with(key, at, ord(letter), at + 1, below))
                node = self.trie.child(node, ord(key[at])) if at < len(key) else NOWHERE
                if node == NOWHERE:
                    break
            word.nearest = best
        return word.nearest

    def _with(self, key: str, start: int, code: int, end: int, node: int) -> float:
        """The score of a key with a letter, or none, in place of some. `node` is the trie's after it."""
        node = self.trie.walk(node, key, end, len(key))
        if abs(self.trie.entry_at(node)) != COMMON:
            return NEVER
        word = self.met(node) or self.meet(node, key[:start] + chr(code) * (code > 0) + key[end:])
        return word.score
