"""One way to segment a stretch of a row."""


class Candidate:
    __slots__ = ("bound", "ends", "score", "words")

    def __init__(
        self, score: float, ends: list[int], words: list[str], bound: frozenset[int] = frozenset()
    ) -> None:
        self.score = score
        self.ends = ends  # for each word, the index of the gap after it
        self.words = words  # as the word model knows them
        self.bound = bound  # the ends that the search itself took for a ZWNJ
