"""Find the user's rules that a repair obeyed, but that the file's markup does not let be written."""

import re
from collections import Counter
from functools import lru_cache

from wordseg_lm.decisions import Decisions, FormIndex, Rule
from wordseg_lm.errors import warn
from wordseg_lm.formats.part import Part
from wordseg_lm.review.changes import writable_repairs
from wordseg_lm.script.letters import LETTER_EXTRAS
from wordseg_lm.script.phrases import is_written_as, letter_clusters, letter_key

_TOKEN = re.compile(rf"[\w{LETTER_EXTRAS}]+|\S")


def _followed(text: str, index: FormIndex) -> Counter[Rule]:
    """Count how often a text has the new words of each rule."""
    tokens, counts = list(_TOKEN.finditer(text)), Counter[Rule]()
    for first, token in enumerate(tokens):
        for last in range(first, len(tokens)):
            words = text[token.start() : tokens[last].end()]
            if not (key := letter_key(words)) or not index.has_prefix(key):
                break
            rules = (form.rule for form in index.forms(key) if not form.is_old)
            counts.update(rule for rule in rules if is_written_as(letter_clusters(words), rule.new, rule.new))
    return counts


def blocked_rules(part: Part, repairs: list[str], decisions: Decisions) -> list[Rule]:
    """Return the rules whose new words are in a part's repairs more often than its file will have them."""
    blocked = Counter[Rule]()
    for repair, written in zip(repairs, writable_repairs(part, repairs)):
        for index in (decisions.style, decisions.answered) if repair != written else ():
            blocked += _followed(repair, index) - _followed(written, index)
    return list(blocked)


@lru_cache(1024)
def warn_of_blocked(name: str, rule: Rule) -> None:
    """Say that a rule does not hold throughout a file. The cache keeps it from being said for each part."""
    warn(
        f'{name}: "{rule.old}" is not changed to "{rule.new}" where markup is in the way, '
        "such as a link, emphasis, &nbsp; or a locked field; change it there by hand"
    )
