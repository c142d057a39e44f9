"""Seeded corpora, and One-Count written straight from its formula."""

import random
from collections import Counter, defaultdict

import kenlm


def sentences(count, words=30, seed=0):
    chance = random.Random(seed)
    vocabulary, weights = [f"w{n}" for n in range(words)], [1 / (n + 1) ** 1.3 for n in range(words)]
    return [chance.choices(vocabulary, weights, k=chance.randint(1, 9)) for _ in range(count)]


def text_of(corpus):
    return "".join(" ".join(sentence) + "\n" for sentence in corpus)


class OneCount:
    def __init__(self, corpus, order, beta, gamma):
        self.order, self.beta, self.gamma = order, beta, gamma
        self.after = defaultdict(Counter)
        self.after[()]["<unk>"] = 1
        for sentence in corpus:
            padded = ("<s>", *sentence, "</s>")
            for end in range(1, len(padded)):
                for start in range(max(0, end - order + 1), end + 1):
                    self.after[padded[start:end]][padded[end]] += 1

    def probability(self, history, word):
        history, word = history[1 - self.order :], word if word in self.after[()] else "<unk>"
        counts = self.after[history]
        if not history:
            return counts[word] / counts.total()
        alpha = self.gamma * (sum(count == 1 for count in counts.values()) + self.beta)
        return (counts[word] + alpha * self.probability(history[1:], word)) / (counts.total() + alpha)


def entries(arpa):
    """Each n-gram of an ARPA file, with its numbers."""
    rows = (line.split("\t") for line in arpa.splitlines() if "\t" in line)
    return {tuple(words.split(" ")): [float(first), *map(float, rest)] for first, words, *rest in rows}


def load(path):
    config = kenlm.Config()
    config.show_progress, config.load_method = False, kenlm.LoadMethod.LAZY
    return kenlm.Model(str(path), config)


def total_after(model, history, vocabulary):
    state = kenlm.State()
    model.NullContextWrite(state)
    for word in history:
        before, state = state, kenlm.State()
        model.BaseScore(before, word, state)
    return sum(10 ** model.BaseScore(state, word, kenlm.State()) for word in vocabulary)
