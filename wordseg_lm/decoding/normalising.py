"""Writing a passage in Urdu code points."""

import re

from wordseg_lm.decoding.gaps.row import FOREIGN, LITERAL
from wordseg_lm.decoding.passage import Passage
from wordseg_lm.model.lexicon import heh_variants
from wordseg_lm.model.model import Model
from wordseg_lm.script import letters
from wordseg_lm.script.atoms import LATIN
from wordseg_lm.script.letters import ARABIC_HEH, INVISIBLE, TATWEEL

_FILLER = f"[{INVISIBLE}{TATWEEL}]+"
_FILLER_INSIDE = re.compile(f"(?<=[^{INVISIBLE}{TATWEEL}]){_FILLER}(?=[^{INVISIBLE}{TATWEEL}])")


def _in_context(model: Model, words: list[str], index: int, key: str) -> str:
    """The spelling of a word with ه that fits its neighbours best: کہا or کھا, say."""
    before, after = words[max(0, index - 2) : index], words[index + 1 : index + 3]

    def score(word: str) -> float:
        return model.words.phrase(" ".join([*before, word, *after])) - model.lexicon.look_up(word).cost

    return max(heh_variants(key), key=score)


def normalised(model: Model, passage: Passage) -> list[str]:
    """The text of each unit. Tatweel and invisible characters stay at the edges of the writer's words."""
    row, texts = passage.row, list(passage.row.texts)
    for index, (text, unit) in enumerate(zip(row.texts, row.units)):
        if text == unit or row.protected(index) == LITERAL or (unit == LATIN and "/" in text):
            continue
        if row.protected(index) == FOREIGN:
            texts[index] = letters.nominal(text)
        elif unit[0] == "<":
            texts[index] = letters.normalize(text)
        else:
            after = row.gap(index + 1)
            goes_on = after.labelled and not after.separator
            text = _FILLER_INSIDE.sub("", text + "-" * goes_on).removesuffix("-")
            texts[index] = letters.normalize(text)
    for number, (first, last) in enumerate(zip([0, *passage.ends], passage.ends)):
        key = "".join(row.units[first:last])
        if ARABIC_HEH in key and row.protected(first) < FOREIGN:
            word = _in_context(model, passage.words, number, key)
            chosen = iter([letter for letter, given in zip(word, key) if given == ARABIC_HEH])
            for index in range(first, last):
                texts[index] = "".join(
                    next(chosen, "ہ") if char == ARABIC_HEH else char for char in texts[index]
                )
    return texts
