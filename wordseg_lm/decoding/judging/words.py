"""What the judge knows of each distinct word, whatever its context."""

from collections.abc import Callable

from wordseg_lm.memo import Memo
from wordseg_lm.model.entries import ABSENT, COMMON, NOWHERE, PREFIX, ROOT
from wordseg_lm.model.model import Model
from wordseg_lm.script.atoms import UNKNOWN
from wordseg_lm.script.letters import ALPHABET, ARABIC_HEH, BARI_YE, NEVER_FIRST, YE, is_joiner

# How a letter ends a word. Nothing joins a final letter, and nothing follows it inside a word.
JOINER, NON_JOINER, FINAL = 0, 1, 2
FURTHEST_MOVE = 3  # letters
NEVER = _NEVER = -12.0  # the log10 frequency of a word that does not exist; the second is a C constant
_INNER_BARI_YE = 2.0  # the cost of reading ے as ی
_LEAST_GAIN = -1.7  # in log10. Context cannot save a cut that the word model dislikes more than this.
_USUAL = -4.5  # the log10 frequency of a word that may be cut off an unknown one
_LONGEST_WORD, _LONGEST_PAIR, _SHORTEST_RUN = 12, 24, 6  # letters in one word, in two, and in three
_LETTERS = tuple(ALPHABET)
_ENDINGS = {letter: JOINER if is_joiner(letter) else NON_JOINER for letter in ALPHABET}
_ENDINGS |= {BARI_YE: FINAL, "ں": FINAL}
_NO_CUTS: "list[list[Word]]" = []  # most words share this


def ending(letter: str) -> int:
    found: int = _ENDINGS.get(letter, JOINER)
    return found


class Word:
    """A token, or a word that an edit would make. Its `key` has the letters of its units."""

    __slots__ = (
        *("key", "text", "cost", "frequency", "entry", "node", "ending", "seam"),
        *("cuts", "heads", "rest_1", "rest_2", "rest_3", "nearest"),
    )

    key: str
    text: str  # as the word model knows it
    cost: float  # on top of the word model's score
    frequency: float  # its log10 probability out of context, with that cost
    entry: int  # its kind of dictionary entry
    node: int  # in the dictionary's trie
    ending: int
    seam: int  # where its two parts meet, or 0
    # These are found when they are first needed.
    cuts: "list[list[Word]] | None"  # the ways to cut it into words
    heads: "list[tuple[Word, int]] | None"  # each word that is left if its last letters go, with their node
    rest_1: "Word | None"  # the word that is left if its first letter goes,
    rest_2: "Word | None"  # its first two,
    rest_3: "Word | None"  # and its first three
    nearest: float  # the frequency of the commonest word that is one letter away, or 0


def letters_of(words: list[Word]) -> str:
    """With a space for each unit that is no word."""
    letters = ""
    for word in words:
        letters += " " if word.key[0] == "<" else word.key
    return letters


class Words:
    """`search` gives the likeliest words of a run of letters."""

    def __init__(self, model: Model, seams: dict[str, int], search: Callable[[str], list[str]]) -> None:
        self._lexicon, self._trie, self._ngrams = model.lexicon, model.lexicon.trie, model.words
        self._own, self._seams, self._search = model.own.words, seams, search
        self._unknown = model.words.phrase(UNKNOWN)
        self._by_node: list[Word | None] = [None] * self._trie.size()  # filled as each word is met
        self._unlisted = Memo(self._new)

    def of(self, key: str) -> Word:
        node = self._trie.step(ROOT, key)
        return self._unlisted[key] if self._trie.entry_at(node) in (ABSENT, PREFIX) else self.at(node, key)

    def met(self, node: int) -> Word | None:
        """The dictionary's word at a node, found with no string, if it has been met before."""
        return self._by_node[node]

    def at(self, node: int, key: str) -> Word:
        word = self._by_node[node]
        if word is None:
            word = self._new(key)
            self._by_node[node] = word
        return word

    def _new(self, key: str) -> Word:
        word = Word.__new__(Word)
        word.key = self._lexicon.look_up(key).word if ARABIC_HEH in key else key
        word.text, word.cost = word.key, 0.0
        word.node = self._trie.step(ROOT, word.key)
        word.entry = self._trie.entry_at(word.node)
        if word.key.find(BARI_YE, 0, -1) >= 0:
            word.text, word.cost = word.key[:-1].replace(BARI_YE, YE) + word.key[-1], _INNER_BARI_YE
        if word.text in self._own:
            word.entry = COMMON
        if word.entry != COMMON or self._own:
            word.cost += self._lexicon.quick_cost(word.text)
        word.frequency = self._ngrams.phrase(word.text) - word.cost
        word.ending, word.seam = ending(word.key[-1:]), self._seams.get(word.text, 0)
        word.cuts, word.nearest = None, 0.0
        return word

    def if_likely(self, key: str, least: float) -> Word | None:
        """A word, unless a quick look at its letters shows that its frequency is below `least`."""
        if key[0] in NEVER_FIRST:
            return None
        if self._lexicon.lists(key) or (
            len(key) > 2 and self._lexicon.may_cost_under(key, self._unknown - least)
        ):
            return self.of(key)
        return None

    def joins_at(self, key: str, at: int) -> bool:
        """True if the letter before a place joins the next, so that a typist would see a space there."""
        return ending(key[at - 1 : at]) == JOINER

    def _listed(self, key: str, start: int, end: int) -> Word | None:
        """The dictionary's word that some of a key's letters spell, if any. It makes no string to look."""
        node = ROOT
        for at in range(start, end):
            node = self._trie.child(node, ord(key[at]))
            if node == NOWHERE:
                return None
        if self._trie.entry_at(node) <= 0:
            return None
        return self.met(node) or self.at(node, key[start:end])

    def score(self, words: list[Word]) -> float:
        """The log10 probability of some words in a row, out of context."""
        if len(words) == 1:
            word = words[0]
            return word.frequency
        texts, cost = [], 0.0
        for word in words:
            texts.append(word.text)
            cost += word.cost
        return self._ngrams.phrase(" ".join(texts)) - cost

    def analyse(self, word: Word) -> None:
        """Find how a token may be cut, and which of its letters may belong to a neighbour."""
        key, cuts = word.key, _NO_CUTS
        if key[0] != "<":
            word.rest_1 = self._listed(key, 1, len(key))
            word.rest_2 = self._listed(key, 2, len(key))
            word.rest_3 = self._listed(key, 3, len(key))
            heads: list[tuple[Word, int]] = []
            for size in range(1, min(FURTHEST_MOVE + 1, len(key))):
                head = self._listed(key, 0, len(key) - size)
                node = NOWHERE if head is None else self._trie.step(ROOT, key[-size:])
                if head is not None and node != NOWHERE:
                    heads.append((head, node))
            word.heads = heads or None
            for parts in self._ways_to_cut(word):
                if self.score(parts) > word.frequency + _LEAST_GAIN:
                    cuts = [*cuts, parts]
        word.cuts = cuts  # last, since it tells another thread that the rest is there

    def _ways_to_cut(self, word: Word) -> list[list[Word]]:
        """Into two words, of which one may be unknown if the other is usual, and into more."""
        key, found = word.key, []
        for at in range(1, len(key) if len(key) <= _LONGEST_PAIR else 0):
            first = self._listed(key, 0, at)
            if first is None and word.entry == COMMON:
                continue
            second = self._listed(key, at, len(key))
            if word.entry != COMMON and not self.joins_at(key, at):
                if second is None and first is not None and first.frequency > _USUAL:
                    second = self.if_likely(key[at:], word.frequency - first.frequency - 1)
                elif first is None and second is not None and second.frequency > _USUAL:
                    first = self.if_likely(key[:at], word.frequency - second.frequency - 1)
            if first is not None and second is not None:
                found.append([first, second])
        if word.entry != COMMON and self._may_be_run(word):
            parts, at = [], 0
            for text in self._search(key):
                parts.append(self.of(key[at : at + len(text)]))
                at += len(text)
            if len(parts) > 2 or (len(parts) == 2 and len(key) > _LONGEST_PAIR):
                found.append(parts)
        return found

    def _may_be_run(self, word: Word) -> bool:
        """Whether a token is worth the search's time: it is long, or likelier as words of the dictionary."""
        key = word.key
        if len(key) < _SHORTEST_RUN or len(key) > _LONGEST_WORD:
            return len(key) > _LONGEST_WORD
        return self._has_words(key, 0, 0, word.frequency + _LEAST_GAIN)

    def _has_words(self, key: str, start: int, before: int, least: float) -> bool:
        """Whether a key ends in words, three or more with those before, that are frequent enough together."""
        if start == len(key):
            return before > 2
        for end in range(start + 1, len(key) + 1):
            part = self._listed(key, start, end)
            if part is None or part.frequency <= least:
                continue
            if self._has_words(key, end, before + 1, least - part.frequency):
                return True
        return False

    def nearest(self, word: Word) -> float:
        """For a token that may be misspelt: the frequency of the commonest word that is one letter away."""
        if word.entry == COMMON:
            return word.frequency
        if not word.nearest:
            key, node, best = word.text, ROOT, _NEVER
            for at in range(min(len(key), _LONGEST_PAIR) + 1):
                if at < len(key):  # a letter too many, or two letters swapped
                    best = max(best, self._with(key, at, "", at + 1, node))
                    swapped = key[at + 1 : at + 2] + key[at : at + 1]
                    best = max(best, self._with(key, at, swapped, at + 2, self._trie.step(node, swapped)))
                for letter in _LETTERS:
                    below = self._trie.child(node, ord(letter[0]))
                    if below != NOWHERE:  # a letter missing, or a wrong one
                        best = max(best, self._with(key, at, letter, at, below))
                        best = max(best, self._with(key, at, letter, at + 1, below))
                node = self._trie.child(node, ord(key[at])) if at < len(key) else NOWHERE
                if node == NOWHERE:
                    break
            word.nearest = best
        return word.nearest

    def _with(self, key: str, start: int, letters: str, end: int, node: int) -> float:
        """The frequency of a key with other letters in place of some. `node` is the trie's after those."""
        for at in range(end, len(key)):
            if node != NOWHERE:
                node = self._trie.child(node, ord(key[at]))
        if abs(self._trie.entry_at(node)) != COMMON:
            return _NEVER
        return self._ngrams.frequency(key[:start] + letters + key[end:])
