"""Leaving alone what a program will read: paths, link targets, tags, code, placeholders and escapes."""

import re
from functools import cache

SIGN = re.compile(r"[/\\{`<%$_=&@\]]|\.[A-Za-z37]")  # each of them has one of these
_RUN = r"[^\s\"'<>()\[\]{}،۔؟؛]"  # a character of a path or identifier


@cache
def _literal() -> re.Pattern[str]:
    """Every repeat is bounded or starts at a token's edge, so that the time is linear."""
    return re.compile(
        rf"""
          (`{{1,3}})[^`]{{1,300}}\1                                   # a code span
        | </?[A-Za-z][\w:.-]{{0,40}}(?:\s[^<>]{{0,2000}})?/?>         # a tag
        | \]\((?:<[^<>]{{0,500}}>|[^\s()]{{0,2000}})                  # a link's target
        | \[\[[^\[\]|]{{1,200}}(?:\]\]|\|)                            # a wiki link's target
        | ^\ {{0,3}}\[[^\[\]]{{1,100}}\]:\ *\S+$                      # a link's definition
        | (?<![\w-])[A-Za-z][\w:-]{{0,40}}=(?:"[^"]{{0,500}}"|'[^']{{0,500}}')   # an attribute
        | \{{\{{[^{{}}]{{1,100}}\}}\}} | \{{%[^{{}}]{{1,200}}%\}}     # placeholders
        | \{{\{{[^{{}}]{{1,100}}$                                     # a wiki template of several lines,
        | ^\ {{0,9}}\|[^=|]{{1,60}}=(?:[^|]{{1,200}}\.[A-Za-z]\w{{1,4}}\ *$)?   # and its parameter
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
    return [found.span() for found in _literal().finditer(line)]
