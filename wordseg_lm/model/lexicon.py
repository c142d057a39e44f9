"""The lexicon: it scores any string as a word, out of context, and caches what it learns of each.

Only `Lexicon` writes the fields of a `Word`. Each field follows from the model and the word alone, so no
result depends on which words were looked up before. Scores are log10 probabilities, and a cost is minus one.
"""

from collections.abc import Collection
from math import inf

from wordseg_lm.memo import Memo
from wordseg_lm.model.clusters import Clusters
from wordseg_lm.model.entries import (
    ABSENT,
    CASE_MARKER_THRESHOLD,
    COMMON,
    LETTER_BITS,
    LOG_PROBABILITY_FLOOR,
    MAX_DISPLACEMENT,
    MAX_PAIR_LENGTH,
    MIN_RUN_ON_LENGTH,
    NOWHERE,
    OTHER_LETTER_BIT,
    PREFIX,
    RARE,
    ROOT,
    UNKNOWN_COST,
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
_INNER_BARI_YE_COST = 2.0  # the cost of reading ے as ی
_COMMON_PART = -4.5  # log10 probability; only a commoner word is cut off an unknown one
_MIN_CUT_GAIN = -1.7  # in log10. Context cannot save a cut that the word model dislikes more than this.
_CACHED_WORDS, _CACHED_LETTER_COSTS = 6000, 3000  # sizes of the two caches of out-of-vocabulary strings
_RARE_IN_URDU = -3.8  # log10 probability
_ARTICLES = ("ال", "وال", "بال", "لل")
_UNSET = 1e9  # in a field that has not been computed yet


class Word:
    """All that is known of a word out of context. A line holds its words, so none is evicted while in use."""

    key: str  # its letters, with each ه read as ہ or ھ, or the name of its class
    text: str  # its token in the word model
    length: int  # in a line's letters
    is_class: bool  # it is a class token, for a number, a Latin word or punctuation
    is_open_ended: bool  # its last letter is a non-joiner, so a space after it hardly shows
    node: int  # in the trie
    entry: int  # its kind of dictionary entry
    score: float  # the word model's unigram score, which is that of <unk> if the model lacks the word
    cost: float  # subtracted from `score`. The judge was fitted on this, which uses no subword model.
    log_probability: float  # score - cost
    letter_cost: float  # its cost in the character model, or 0 if that is not used for it
    is_foreign: bool  # it is a function word of another language, and rare in Urdu
    looks_arabic: bool  # it is rare, and has Arabic's article or its feminine ending
    # The rest are computed when they are first needed.
    search_cost: float  # like `cost`, but from all the spelling models
    neighbour_score: float  # the score of the commonest word at an edit distance of one
    clusters: int  # see `Lexicon.clusters_of`
    cuts: "tuple[list[Word], ...] | None"  # the ways to cut it into two words
    best_cut_gain: float  # the greatest gain in log10 probability among those
    first_letter: int  # its first letter, as a bit mask
    next_letters: int  # the letters that follow it in longer words, as a bit mask
    # For moving a space by one letter, two and so on: the log10 probability of what is left, or -inf.
    heads: list[float]  # the word without its last letters
    rests: list[float]  # the word without its first letters
    tails: list[int]  # the trie's node for the last letters that `heads` leaves out
    best_head: float
    best_rest: float


class Lexicon:
    """Looks words up and scores them. `user_words` are added to the dictionary.

    The dictionary has the word model's vocabulary and the words of some lists. A word that the word model
    lacks is scored as <unk>, less a cost that comes from the spelling models.
    """

    def __init__(
        self,
        trie: Trie,
        supplement: Supplement,
        clusters: Clusters,
        ngrams: NgramModel,
        spelling: Spelling,
        weights: Weights,
        user_words: Collection[str] = (),
    ) -> None:
        self.trie, self.supplement, self._clusters = trie, supplement, clusters
        self._spelling, self._user_words = spelling, set(user_words)
        self._score_letters, self._letter_costs = spelling.score_letters, dict[str, float]()
        self._kenlm, self._score_phrase, self._full_scores = (
            ngrams.kenlm,
            ngrams.kenlm.score,
            ngrams.kenlm.full_scores,
        )
        self._costs = {name[5:]: value for name, value in weights.items() if name.startswith("word.")}
        self._unknown_score = ngrams.phrase(UNKNOWN)
        self._unknown_base, self._spelling_weight = self._costs["unknown"], self._costs["spelling"]
        self._supplement_cost = self._costs["supplement"]
        min_score = -UNKNOWN_COST - self._costs["own"]
        self._boosted = {
            word for word in user_words if not self.in_word_model(word) or ngrams.phrase(word) < min_score
        }
        trie.add([(word, RARE) for word in sorted(self._boosted)])
        self._by_node: list[Word | None] = [None] * trie.size()
        self._unknown_words = Memo(self._make_word, _CACHED_WORDS)

    def in_word_model(self, key: str) -> bool:
        """Return whether the word model's vocabulary has a word."""
        return abs(self.trie.entry(key)) == COMMON

    def in_dictionary(self, key: str) -> bool:
        """Return whether the dictionary has a word, from the word model or from a list."""
        entry = self.trie.entry(key)
        return entry != ABSENT and entry != PREFIX

    def loose_entry(self, key: str) -> int:
        """Return a string's kind of entry, where ه may stand for ہ or ھ. `word` says which word that is."""
        if ARABIC_HEH not in key:
            return self.trie.entry(key)
        entries = {self.trie.entry(variant) for variant in heh_variants(key)} - {ABSENT}
        return (RARE if max(entries) > 0 else min(entries)) if entries else ABSENT

    def word(self, key: str) -> Word:
        """Return the `Word` of any string, in the dictionary or not."""
        node = self.trie.walk(ROOT, key, 0, len(key))
        entry = self.trie.entry_at(node)
        return (
            self._unknown_words[key]
            if entry in (ABSENT, PREFIX)
            else self.cached_word(node) or self.cache_word(node, key)
        )

    def cached_word(self, node: int) -> Word | None:
        """Return the word at a node of the trie, if it is cached. This needs no string, so try it first."""
        return self._by_node[node]

    def cache_word(self, node: int, key: str) -> Word:
        """Make and cache the word at a node of the trie."""
        word = self._by_node[node] = self._make_word(key)
        return word

    def typed_word(self, key: str) -> Word:
        """Return the `Word` of a typist's token, in which an inner ے stands for ی."""
        word = self.word(key)
        if word.key.find(BARI_YE, 0, -1) < 0:
            return word
        meant, word = self.word(with_inner_ye(word.key)), self._make_word(word.key)
        word.text, word.score, word.cost = meant.text, meant.score, _INNER_BARI_YE_COST + meant.cost
        word.log_probability = word.score - word.cost
        if meant.text in self._user_words:
            word.entry = COMMON
        return word

    def _make_word(self, key: str) -> Word:
        """Score a string, and return it as a new `Word`."""
        if ARABIC_HEH in key:
            return self.word(max(heh_variants(key), key=self.log_probability))
        word = Word.__new__(Word)
        word.key = word.text = key
        word.is_class = key.startswith("<")
        word.length = 1 if word.is_class else len(key)
        word.is_open_ended = key != "" and key[-1] in OPEN_ENDED
        word.node = self.trie.walk(ROOT, key, 0, len(key))
        word.entry = self.trie.entry_at(word.node)
        word.score = self._score_phrase(key.encode(), False, False)
        word.letter_cost, word.search_cost, word.neighbour_score, word.cuts = 0.0, _UNSET, _UNSET, None
        word.clusters = -1
        if key in self._boosted:
            word.cost = word.search_cost = word.score + UNKNOWN_COST + self._costs["own"]
        elif abs(word.entry) == COMMON:
            is_lone_letter = word.entry < 0 and len(key) == 1
            word.cost = word.search_cost = self._costs["lone_letter"] if is_lone_letter else 0.0
        else:
            word.letter_cost = self.letter_cost(key)
            word.cost = self._unknown_word_cost(word, word.letter_cost)
        word.log_probability = word.score - word.cost
        word.is_foreign = word.log_probability <= _RARE_IN_URDU and key in OF_OTHER_LANGUAGES
        word.looks_arabic = word.log_probability <= _RARE_IN_URDU and (
            key.startswith(_ARTICLES) or key.endswith("ۃ")
        )
        if key in self._user_words:
            word.entry = COMMON
        return word

    def letter_cost(self, key: str) -> float:
        """Return a string's cost in the character model."""
        cost = self._letter_costs.get(key)
        if cost is None:
            if len(self._letter_costs) >= _CACHED_LETTER_COSTS or len(key) > MAX_PAIR_LENGTH:
                self._letter_costs.clear()
            # `join` would make a string of each letter.
            cost = self._letter_costs[key] = -self._score_letters(key.replace("", " ").encode())
        return cost

    def _unknown_word_cost(self, word: Word, spelling_cost: float) -> float:
        """Return the cost of a word that the word model lacks, given the cost of its spelling."""
        key, costs = word.key, self._costs
        cost = self._unknown_base + self._spelling_weight * spelling_cost
        cost += costs["length"] * max(0, len(key) - _USUAL_LENGTH)
        cost += costs["run_on"] * self._ends_in_case_marker(key)
        if abs(word.entry) == RARE:
            cost = min(cost, costs["rare"])
        elif self._is_inflected(key):
            cost = min(cost, costs["inflected"])
        if cell := self.supplement.find(key):
            cost = min(cost, self._supplement_cost - log_probability_of(cell) - UNKNOWN_COST)
        if key.encode() in self._kenlm:  # a fragment of a word, which the word model already scores low
            return max(0.0, cost + UNKNOWN_COST + word.score)
        return cost + (self._unknown_score + UNKNOWN_COST)

    def _ends_in_case_marker(self, key: str) -> bool:
        ending = self.dictionary_word(key, len(key) - 2, len(key)) if len(key) >= MIN_RUN_ON_LENGTH else None
        return ending is not None and is_run_on(key, ending.score)

    def _is_inflected(self, key: str) -> bool:
        """Return whether a string is a known stem with a regular ending."""
        if len(key) <= _SHORTEST_STEM or key[-1] not in _LAST_LETTERS:
            return False
        if key[-3] == "ا" and key.endswith(_VERB_ENDINGS):  # a causative
            for ending in _CAUSATIVE_FORMS:
                if self.in_dictionary(key[:-2] + ending):
                    return True
        if key.endswith(_ENDINGS):
            for ending in _ENDINGS:
                size = len(key) - len(ending)
                if size >= _SHORTEST_STEM and key.endswith(ending) and self.in_word_model(key[:size]):
                    return True
        return False

    def search_cost(self, word: Word) -> float:
        """Return the cost that the search subtracts from a word's score, using all the spelling models."""
        if word.search_cost == _UNSET:
            word.search_cost = self._unknown_word_cost(word, self._spelling.cost(word.key, word.letter_cost))
        return word.search_cost

    def log_probability(self, key: str) -> float:
        """Return the log10 probability of any string out of context, as the search scores it."""
        word = self.word(key)
        return word.score - self.search_cost(word)

    def rough_cost(self, key: str) -> float:
        """Estimate the cost of a string that the dictionary lacks, from the character model alone."""
        return (
            self._unknown_base
            + self._spelling_weight * self.letter_cost(key)
            + (self._unknown_score + UNKNOWN_COST)
        )

    def may_cost_under(self, key: str, limit: float) -> bool:
        """Return whether such a string may cost less than `limit`. This is far quicker than scoring it."""
        cell = self.supplement.find(key)
        if cell and self._supplement_cost - log_probability_of(cell) + self._unknown_score < limit:
            return True
        return ARABIC_HEH in key or self.rough_cost(key) < limit or self._is_inflected(key)

    def word_if_likely(self, key: str, minimum: float) -> Word | None:
        """Return a token's `Word`, or None if a quick estimate puts its log10 probability below `minimum`."""
        if key[0] in NEVER_FIRST:
            return None
        if self.in_dictionary(key) or (
            len(key) > 2 and self.may_cost_under(key, self._unknown_score - minimum)
        ):
            return self.typed_word(key)
        return None

    def dictionary_word(self, key: str, start: int, end: int) -> Word | None:
        """Return the dictionary's word for `key[start:end]`, or None. Short, unlikely words are skipped."""
        node = self.trie.walk(ROOT, key, start, end)
        if self.trie.entry_at(node) <= 0:
            return None
        return self.cached_word(node) or self.cache_word(node, key[start:end])

    def phrase_score(self, words: list[Word]) -> float:
        """Return the log10 probability of a sequence of words, with no context round it."""
        word = words[0]
        if len(words) == 1:
            return word.log_probability
        texts, cost = [], 0.0
        for word in words:
            texts.append(word.text)
            cost += word.cost
        score: float = self._score_phrase(" ".join(texts).encode(), False, False)
        return score - cost

    def scores(self, words: list[Word]) -> list[float]:
        """Return the word model's score of each word after those before it. A full stop starts a sentence.

        The bindings are far quicker with the bytes of a phrase than with one word at a time.
        """
        log_probabilities: list[float] = []
        texts = []
        for word in words:
            texts.append(word.text)
            if (word.is_class and word.text == STOP) or len(log_probabilities) + len(texts) == len(words):
                for score, _, _ in self._full_scores(
                    " ".join(texts).encode(), len(log_probabilities) > 0, False
                ):
                    log_probabilities.append(score)
                texts = []
        return log_probabilities

    def clusters_of(self, word: Word) -> int:
        """Return a word's clusters, as `Clusters.of` packs them."""
        if word.clusters < 0:
            word.clusters = self._clusters.of(word.text)
        return word.clusters

    def cluster_pmi(self, first: Word, second: Word) -> float:
        """Return the pointwise mutual information of the clusters of two words in a row, in log10."""
        return self._clusters.pmi(self.clusters_of(first), self.clusters_of(second))

    def cut_threshold(self, word: Word) -> float:
        """Return the log10 probability that the parts of a word must pass, for a cut to be proposed."""
        return word.log_probability + _MIN_CUT_GAIN

    def prepare_edits(self, word: Word) -> None:
        """Compute a word's fields from `cuts` on, which only the edits of typed text need."""
        key, size = word.key, word.length
        word.first_letter, word.next_letters = (
            LETTER_BITS.get(key[:1], OTHER_LETTER_BIT),
            self.trie.next_letters(word.node),
        )
        heads, rests, tails = (
            [-inf] * MAX_DISPLACEMENT,
            [-inf] * MAX_DISPLACEMENT,
            [NOWHERE] * MAX_DISPLACEMENT,
        )
        best_head = best_rest = -inf
        for moved in range(1, min(MAX_DISPLACEMENT + 1, size)):
            head, rest = self.dictionary_word(key, 0, size - moved), self.dictionary_word(key, moved, size)
            if rest is not None:
                rests[moved - 1], best_rest = rest.log_probability, max(best_rest, rest.log_probability)
            if head is not None and (tail := self.trie.walk(ROOT, key, size - moved, size)) != NOWHERE:
                heads[moved - 1], best_head = head.log_probability, max(best_head, head.log_probability)
                tails[moved - 1] = tail
        word.heads, word.rests, word.tails = heads, rests, tails
        word.best_head, word.best_rest = best_head, best_rest
        cuts, best = [], -inf
        for at in range(1, size if size <= MAX_PAIR_LENGTH else 0):
            parts = self._cut(word, at)
            if parts is not None and (log_probability := self.phrase_score(parts)) > self.cut_threshold(word):
                cuts.append(parts)
                best = max(best, log_probability - word.log_probability)
        word.best_cut_gain = best
        word.cuts = tuple(cuts)  # last, since it tells another thread that the rest is there

    def _cut(self, word: Word, at: int) -> list[Word] | None:
        """Return the two words on each side of a cut, or None. One may be unknown if the other is common."""
        key = word.key
        first = self.dictionary_word(key, 0, at)
        if first is None and word.entry == COMMON:
            return None
        second = self.dictionary_word(key, at, len(key))
        if word.entry != COMMON:
            is_invisible = key[at - 1] in OPEN_ENDED
            if second is None and first is not None and is_invisible and first.log_probability > _COMMON_PART:
                second = self.word_if_likely(key[at:], word.log_probability - first.log_probability - 1)
            elif (
                first is None
                and second is not None
                and second.log_probability > (_COMMON_PART if is_invisible else CASE_MARKER_THRESHOLD)
            ):
                first = self.word_if_likely(key[:at], word.log_probability - second.log_probability - 1)
        return None if first is None or second is None else [first, second]

    def neighbour_score(self, word: Word) -> float:
        """Return the score of the commonest word within one edit of a token, which may be a misspelling."""
        if word.entry == COMMON:
            return word.log_probability
        if word.neighbour_score == _UNSET:
            key, node, best = word.text, ROOT, LOG_PROBABILITY_FLOOR
            for at in range(min(len(key), MAX_PAIR_LENGTH) + 1):
                if at < len(key):  # a letter too many, or two letters swapped
                    best = max(best, self._score_with_edit(key, at, 0, at + 1, node))
                    swapped = key[:at] + key[at + 1 : at + 2] + key[at : at + 1] + key[at + 2 :]
                    best = max(best, self._score_with_edit(swapped, at, 0, at, node))
                for letter in ALPHABET:
                    child = self.trie.child(node, ord(letter))
                    if child != NOWHERE:  # a letter missing, or a wrong one
                        best = max(best, self._score_with_edit(key, at, ord(letter), at, child))
                        best = max(best, self._score_with_edit(key, at, ord(letter), at + 1, child))
                node = self.trie.child(node, ord(key[at])) if at < len(key) else NOWHERE
                if node == NOWHERE:
                    break
            word.neighbour_score = best
        return word.neighbour_score

    def _score_with_edit(self, key: str, start: int, code: int, end: int, node: int) -> float:
        """Return the score of `key` with the letter `code` in place of `key[start:end]`.

        A `code` of 0 is no letter. `node` is the trie's node after the replacement.
        """
        node = self.trie.walk(node, key, end, len(key))
        if abs(self.trie.entry_at(node)) != COMMON:
            return LOG_PROBABILITY_FLOOR
        word = self.cached_word(node) or self.cache_word(
            node, key[:start] + chr(code) * (code > 0) + key[end:]
        )
        return word.score
