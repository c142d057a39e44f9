"""Markdown: its prose, headings and link text. A CommonMark parser says which lines those are."""

import re
from collections.abc import Iterator
from itertools import accumulate
from typing import Any

from markdown_it import MarkdownIt
from markdown_it.common.utils import normalizeReference

from wordseg_lm.files.source import Source
from wordseg_lm.files.sources import split_lines
from wordseg_lm.formats.part import PART, Part, Request, whole_text
from wordseg_lm.formats.runs import ENTITY, Run, marked_up, part_of

MAX_SIZE = 20_000_000  # characters; a link may be defined anywhere, so the file is held in memory
_FRONT_MATTER = re.compile(r"(?s)(---|\+\+\+)[ \t]*\r?\n.*?(?m:^)(?:\1|\.\.\.)[ \t]*(?:\r?\n|\Z)")
_BLOCK_MARKS = re.compile(r"(?m)^(?:[ \t]*(?:>|[-+*](?=[ \t])|\d{1,9}[.)](?=[ \t])|#{1,6}(?=[ \t])))*[ \t]*")
_TARGET = r"\((?:\\.|[^\\()]|\([^()]{0,500}\)){0,2000}\)"
_INLINE = re.compile(
    rf"""(?sx)
      (?P<object>
          \\[!-/:-@\[-`{{-~]                                  # an escape
        | (?<!`)(?P<ticks>`+)(?!`).{{1,5000}}?(?<!`)(?P=ticks)(?!`)
        | <(?P<tag>code|kbd|samp)\b.{{0,2000}}?</(?P=tag)> | <!--.{{0,5000}}?--> | <[^\s<>][^<>]{{0,2000}}>
        | \$\$.{{1,2000}}?\$\$ | \$[^\s$][^$\n]{{0,500}}(?<!\s)\$(?!\d)
        | \[\[[^\[\]]{{1,300}}\]\] | \[\^[^\[\]]{{1,99}}\]
        | \{{\#[^{{}}]{{1,200}}\}} | \x00+
      )
    | (?P<entity>{ENTITY})
    | (?P<closing>\](?:{_TARGET}|\[[^\[\]]{{0,999}}\]))
    | (?P<opening>!?\[)
    | (?P<emphasis>\*+|~~)
    """
)
_LABEL = re.compile(r"\[([^\[\]]{1,999})\](?!\(|\[[^\]])")


def _masked(text: str, references: dict[str, Any]) -> str:
    """With NUL in place of block markers, and of a link whose text is also the name of its target."""
    text = _BLOCK_MARKS.sub(lambda found: "\0" * len(found[0]), text)
    return _LABEL.sub(
        lambda found: (
            f"[{chr(0) * len(found[1])}]" if normalizeReference(found[1]) in references else found[0]
        ),
        text,
    )


def _paragraphs(text: str, starts: list[int]) -> Iterator[tuple[int, int, str]]:
    """The span of each paragraph, heading or table row, and its text as the inline pattern should see it."""
    skipped = len(split_lines(found[0])) if (found := _FRONT_MATTER.match(text)) else 0
    environment: dict[str, Any] = {}
    parser, done = MarkdownIt("commonmark").enable("table").disable("inline"), 0
    for token in parser.parse(text[starts[skipped] :], environment):
        if token.type == "inline" and token.map and token.map[0] >= done:
            start, end, done = starts[skipped + token.map[0]], starts[skipped + token.map[1]], token.map[1]
            yield start, end, _masked(text[start:end], environment.get("references", {}))


def read(source: Source, _request: Request) -> Iterator[Part]:
    text = whole_text(source, MAX_SIZE)
    starts = list(accumulate((len(line) + len(ending) for line, ending in split_lines(text)), initial=0))
    base, runs = 0, list[Run]()
    for start, end, masked in _paragraphs(text, starts):
        runs.append(marked_up(masked, _INLINE, start, keeps_edges=True))
        if end - base > PART:
            yield part_of(text[base:end], runs, base, wraps=True)
            base, runs = end, []
    yield part_of(text[base:], runs, base, wraps=True)
