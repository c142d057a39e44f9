"""Scores and sorts candidates with any ranker, by its name."""

from collections.abc import Callable, Sequence
from operator import attrgetter

from wordseg_lm.choices import OWN_SCORE
from wordseg_lm.decoding.ranking.techniques import TECHNIQUES, Scores
from wordseg_lm.decoding.ranking.voting import VOTES, count_votes
from wordseg_lm.decoding.search.lattice import Candidate
from wordseg_lm.model.model import Model
from wordseg_lm.script.letters import ZWNJ


def _maximum_matching(model: Model, scores: Scores) -> float:
    """Return a score that favours the fewest letters outside the dictionary, and then the fewest words."""
    unmatched = sum(len(word) for word in scores.parts if not model.lexicon.in_dictionary(word))
    return -unmatched - len(scores.parts) / (len(scores.parts) + 1)


# Durrani and Hussain (2010).
_WORD_RANKERS: dict[str, Callable[[Model, Scores], float]] = {
    "max-match": _maximum_matching,
    "unigram": lambda _, scores: scores.of_words(1),
    "bigram": lambda _, scores: scores.of_words(2),
}
SCORERS = (*VOTES, *TECHNIQUES, *_WORD_RANKERS)


def score_all(model: Model, name: str, sentences: Sequence[Scores]) -> list[float]:
    """Return the score that the ranker `name` gives each of some rival sentences."""
    if name in VOTES:
        return count_votes(sentences, VOTES[name])
    if name in TECHNIQUES:
        return [scores.by(TECHNIQUES[name]) for scores in sentences]
    return [_WORD_RANKERS[name](model, scores) for scores in sentences]


def scores_of(model: Model, candidate: Candidate) -> Scores:
    """Return a candidate as the rankers take it, with a ZWNJ at each break that the search bound."""
    words = [word.text for word in candidate.words]
    if candidate.bound:
        separators = (ZWNJ if end in candidate.bound else " " for end in candidate.ends)
        words = "".join(map(str.__add__, words, separators)).split()
    return Scores(model, words)


def rank(model: Model, name: str, candidates: list[Candidate]) -> list[Candidate]:
    """Return the candidates with the ranker's scores, best first. A tie keeps the search's order."""
    if name == OWN_SCORE:
        return candidates
    scores = score_all(model, name, [scores_of(model, candidate) for candidate in candidates])
    rescored = [candidate._replace(score=score) for candidate, score in zip(candidates, scores)]
    return sorted(rescored, key=attrgetter("score"), reverse=True)
