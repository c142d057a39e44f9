"""Write the JSON record of a line. It is put together as text, which is several times faster than `json`."""

from collections.abc import Iterator
from itertools import chain
from json.encoder import encode_basestring

from wordseg_lm.decoding.context import CHUNK_LENGTH
from wordseg_lm.decoding.decoder import Parts
from wordseg_lm.files.json_text import escaped
from wordseg_lm.memo import Memo
from wordseg_lm.writing.spool import Spool
from wordseg_lm.writing.tokens import Annotation

_numbers = Memo(repr)  # a confidence has four places


def _inside_quotes(text: str) -> str:
    return encode_basestring(text)[1:-1]


def _extend(array: Spool, items: list[str]) -> None:
    if items:
        array.write([", " * bool(array.size) + ", ".join(items)])


def record_fields(line: str, parts: Parts) -> Iterator[str]:
    """Yield the members of a line's record in pieces, since they are twenty times as long as the line."""
    texts, tokens, changes = Spool(), Spool(), Spool()
    for annotation in map(Annotation, parts):
        texts.write([_inside_quotes(annotation.part.text(annotation.part.route.level))])
        _extend(
            tokens,
            [
                f'{{"text": {encode_basestring(text)}, "start": {start}, "end": {end}, '
                f'"kind": "{kind}", "confidence": {_numbers[confidence]}}}'
                for text, start, end, kind, confidence in annotation.token_fields()
            ],
        )
        _extend(
            changes,
            [
                f'{{"start": {start}, "end": {end}, "old": {encode_basestring(old)}, '
                f'"new": {encode_basestring(new)}, "kind": "{kind}", "confidence": {_numbers[confidence]}}}'
                for start, end, old, new, kind, confidence in annotation.changes()
            ],
        )
    given = (
        _inside_quotes(line[start : start + CHUNK_LENGTH]) for start in range(0, len(line), CHUNK_LENGTH)
    )
    pieces = chain(
        ['"input": "'],
        given,
        ['", "text": "'],
        texts,
        ['", "tokens": ['],
        tokens,
        ['], "changes": ['],
        changes,
        "]",
    )
    return pieces if line.isprintable() else map(escaped, pieces)
