"""Each output format: what it writes for a line, and round all of them."""

from collections.abc import Callable
from typing import Any, NamedTuple

from wordseg_lm.engine import Engine
from wordseg_lm.options import Options
from wordseg_lm.reading.json_lines import dump
from wordseg_lm.writing import page, tags
from wordseg_lm.writing.rows import cell
from wordseg_lm.writing.tokens import Review, span_text, token_spans


class Request(NamedTuple):
    engine: Engine
    options: Options
    nbest: int | None = None
    before: str = ""


def _text(request: Request, line: str, number: int) -> str:
    engine, options, nbest, before = request
    if not nbest:
        return engine.text(line, options, before)
    return "\n".join(
        f"{number}\t{found['score']:.4f}\t{cell(found['text'])}" for found in _alternatives(request, line)
    )


def _alternatives(request: Request, line: str) -> list[dict[str, Any]]:
    engine, options, nbest, _ = request
    passages = engine.alternatives(line, options, nbest or 1)
    return [{"text": options.spelt(p.text(options.level)), "score": round(p.score, 4)} for p in passages]


def _tokens(request: Request, line: str, _number: int) -> str:
    level, found = request.options.level, []
    for passage in request.engine.passages(line, request.options, False, request.before):
        separators = passage.separators(level)
        found += [span_text(passage, separators, *span) for span in token_spans(passage, level)]
    return request.options.spelt(" ".join(found))


def _tags(request: Request, line: str, _number: int) -> str:
    passages = request.engine.passages(line, request.options, False, request.before)
    return f"<line>{' '.join(group for p in passages for group in tags.tagged(p, request.options))}</line>"


def _jsonl(request: Request, line: str, number: int) -> str:
    options = request.options
    texts, tokens, changes = [], [], []
    for passage in request.engine.passages(line, options, True, request.before):
        review = Review(passage, options)
        texts.append(options.spelt(passage.text(options.level)))
        tokens.append(dump([token._asdict() for token in review.tokens()])[1:-1])
        changes.append(dump([change._asdict() for change in review.changes(line)])[1:-1])
    # The lists are joined as text, since a long line's would take many times the memory as objects.
    lists = f'"tokens": [{", ".join(filter(None, tokens))}], "changes": [{", ".join(filter(None, changes))}]'
    nbest = f', "nbest": {dump(_alternatives(request, line))}' if request.nbest else ""
    return f'{{"line": {number}, "input": {dump(line)}, "text": {dump("".join(texts))}, {lists}{nbest}}}'


def _html(request: Request, line: str, _number: int) -> str:
    reviews = (
        Review(p, request.options)
        for p in request.engine.passages(line, request.options, True, request.before)
    )
    return f"<p>{''.join(''.join(page.marked(review, request.options)) for review in reviews)}</p>"


class Format(NamedTuple):
    line: Callable[[Request, str, int], str]
    suffix: str = ""  # added to a file's name in an output folder
    head: str = ""
    foot: str = ""


FORMATS = {
    "text": Format(_text),
    "tokens": Format(_tokens),
    "tags": Format(_tags, ".xml", tags.HEAD, tags.FOOT),
    "jsonl": Format(_jsonl, ".jsonl"),
    "html": Format(_html, ".html", page.HEAD, page.FOOT),
}
