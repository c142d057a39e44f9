"""Find the spans that a program will read: paths, link targets, tags, code, placeholders and escapes."""

import re
from collections.abc import Iterator
from functools import cache

from wordseg_lm.script.function_words import FUNCTION_WORDS
from wordseg_lm.script.letters import LETTERS, word_key

SIGN = re.compile(r"[/\\{`<%$_=&@\]\x1b]|\.[A-Za-z37]")  # every literal has one of these
_RUN = r"[^\s\"'<>()\[\]{}،۔؟؛]"  # a character of a path or identifier
# A terminal's control sequence (ECMA-48), such as a colour, or one that a script spells out.
_CONTROL = r"(?:(?:\x1b|\\e|\\033|\\x1[bB])(?:\[[0-?]{0,40}[@-~]|\(B|\][^\a\x1b]{0,2000}(?:\a|\x1b\\)))"
_FILE_NAME = r"[^|{}]{1,200}\.[A-Za-z]\w{1,4}\ *(?=\||\}\}|$)"  # as the value of a wiki template's parameter
_PARAMETER = r"[^=|{}\[\]]{1,60}="
# A zer or a like diacritic, typed between a space and a word.
_LONE_DIACRITIC = re.compile(rf" [\u064b\u0670\u0650\u0654]+[{LETTERS}]")
_LAST_WORD = re.compile(rf"[{LETTERS}]+$")


@cache
def _literal() -> re.Pattern[str]:
    """Compile the pattern. Every repeat is bounded or starts at a token's edge, so the time is linear."""
    return re.compile(
        rf"""
          (?<!\w)(?:[{LETTERS}]{{1,40}}{_CONTROL}{{1,9}}){{1,9}}[{LETTERS}]+  # a word that changes colour
        | {_CONTROL}
        | (`{{1,3}})[^`]{{1,300}}\1                                   # a code span
        | </?[A-Za-z][\w:.-]{{0,40}}(?:\s[^<>]{{0,2000}})?/?>         # a tag
        | \]\((?:<[^<>]{{0,500}}>|[^\s()]{{0,2000}})                  # a link's target
        | \[\[[^\[\]|]{{1,200}}(?:\]\]|\|)                            # a wiki link's target
        | ^\ {{0,3}}\[[^\[\]]{{1,100}}\]:\ *\S+$                      # a link's definition
        | (?<![\w-])[A-Za-z][\w:-]{{0,40}}=(?:"[^"]{{0,500}}"|'[^']{{0,500}}')   # an attribute
        | \{{\{{[^{{}}]{{1,100}}\}}\}} | \{{%[^{{}}]{{1,200}}%\}}     # placeholders
        | \{{\{{[^{{}}]{{1,100}}$ | \{{\{{[^{{}}|]{{1,100}}(?=\|)     # a wiki template,
        | \|{_PARAMETER}(?:{_FILE_NAME})?                             # and a parameter's name,
        | ^{_PARAMETER}(?=.*\|\ *$)(?:{_FILE_NAME})?                  # whose bar may end the line before
        | \$?\{{[^\s{{}}]{{1,100}}\}} | %\([^\s()]{{1,100}}\)[a-z] | %(?:\d\$)?[-+.\d]{{0,5}}l?[sdif@] | %\d
        | \$[^\W\d]\w*
        | &\#?[A-Za-z0-9]{{1,31}};                                    # an entity
        | (?<!{_RUN})(?=
              (?:[A-Za-z]:\\|\\\\|~?/|\.\.?[/\\]){_RUN}               # a path from its root,
            | {_RUN}*?(?:
                  {_RUN}\.(?:[A-Za-z][A-Za-z0-9]{{0,7}}|7z|3gp)(?!\w) # one with an extension,
                | [A-Za-z]/[^\W\d] | [^\W\d]/[A-Za-z]                 # one with a Latin name,
                | \w/(?!{_RUN})                                       # a folder,
                | [^\W_]_+[^\W_] | [^\W\d]=\w | \w@\w                 # an identifier, a setting, an address
              )
          ){_RUN}+
        | \\(?:u[0-9A-Fa-f]{{4}}|x[0-9A-Fa-f]{{2}}|[A-Za-z]+)         # an escape
        """,
        re.VERBOSE,
    )


def literals(line: str) -> list[tuple[int, int]]:
    """Return the span of each literal in a line."""
    return [literal.span() for literal in _literal().finditer(line)]


def early_diacritics(line: str) -> Iterator[tuple[int, int]]:
    """Yield the spans in which a diacritic must not be closed up to the word before it.

    A zer after a space is most often the izafat of that word. But a function word takes no izafat, and nor
    does one that ends in ے, so there it was typed just before the letter that it belongs to.
    """
    for diacritic in _LONE_DIACRITIC.finditer(line):
        before = _LAST_WORD.search(line, max(0, diacritic.start() - 20), diacritic.start())
        key = word_key(before[0]) if before else ""
        if key in FUNCTION_WORDS or (key.endswith("ے") and not key.endswith("ئے")):
            yield diacritic.start() - 1, diacritic.end()
