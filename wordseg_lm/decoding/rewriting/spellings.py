"""Choose one spelling of each word for the canonical form, and list a word's likely misspellings."""

import re
from collections.abc import Iterator

from wordseg_lm.model.model import Model

# After a consonant, these endings are one sound, as in the polite imperative دیکھیے. After a vowel, ئے alone
# is another: جائے is the subjunctive, and جائیے the imperative. The first of each is the usual spelling.
_ENDINGS = (
    (re.compile("(.+[^اآوؤئیء])(?:یے|ئے|یئے|ئیے|ییے|یئیے)"), ("یے", "ئے", "یئے", "ئیے")),
    (re.compile("(.*[اآو])(?:ئیے|یئے|ئیئے|ئییے)"), ("ئیے", "یئے")),
)
# Letters that Urdu pronounces alike, and that writers therefore confuse.
_HOMOPHONES = {letter: group for group in ("تط", "ثسص", "حہ", "ذزضظ", "قک") for letter in group}
_FINAL_HOMOPHONES = "اہ"


def with_inner_noon(key: str) -> str:
    """Write ن for each ں inside a word, where the two are drawn alike."""
    return key[:-1].replace("ں", "ن") + key[-1:]


def sound_alikes(key: str) -> Iterator[str]:
    """Yield each spelling that differs from `key` by one letter of the same sound."""
    for index, letter in enumerate(key):
        yield from (
            key[:index] + other + key[index + 1 :] for other in _HOMOPHONES.get(letter, "") if other != letter
        )
    if key[-1] in _FINAL_HOMOPHONES:
        yield key[:-1] + _FINAL_HOMOPHONES.replace(key[-1], "")


class UsualSpellings:
    """The spelling that stands for all the variants of a word: the user's own, or else the commonest."""

    def __init__(self, model: Model) -> None:
        self._lexicon, self._variants, self._own_words = model.lexicon, model.variants, model.own.words
        self._own_by_commonest = {self._commonest(word): word for word in sorted(self._own_words)}

    def _with_usual_ending(self, key: str) -> str:
        if not key.endswith("ے") or (
            key.endswith("گئے") and not self._lexicon.in_word_model(key[:-2] + "نا")
        ):
            return key  # the second is گئے (went) after another verb, as in ہوگئے, and no imperative
        for pattern, endings in _ENDINGS:
            if match := pattern.fullmatch(key):
                spellings = [match[1] + ending for ending in endings]
                known = filter(self._lexicon.in_word_model, spellings)
                return max(known, key=self._lexicon.log_probability, default=spellings[0])
        return key

    def _commonest(self, key: str) -> str:
        # The model's table may lead from one group of endings to another, as from چاھئے to چاہیے.
        for _ in range(2):
            key = self._with_usual_ending(key)
            key = self._variants.get(key, key)
        return key

    def of(self, key: str) -> str:
        """Return the usual spelling of a folded word."""
        if key in self._own_words:
            return key
        commonest = self._commonest(key)
        return self._own_by_commonest.get(commonest, commonest)
