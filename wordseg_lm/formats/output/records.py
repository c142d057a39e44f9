"""A line's JSON record. It is put together as text, which is several times faster than by `json`."""

from json.encoder import encode_basestring

from wordseg_lm.decoding.context import Context
from wordseg_lm.decoding.decoder import Decoder
from wordseg_lm.files.json_text import escaped
from wordseg_lm.memo import Memo
from wordseg_lm.writing.tokens import Annotation

_numbers = Memo(repr)  # a confidence has four places


def record_fields(decoder: Decoder, line: str, before: Context) -> str:
    texts, tokens, changes = [], [], []
    for annotation in map(Annotation, decoder.segmentations(line, before)):
        texts.append(annotation.found.written(annotation.separators))
        found = []
        for token in annotation.tokens():
            text, start, end, kind, confidence = token
            found.append(
                f'{{"text": {encode_basestring(text)}, "start": {start}, "end": {end}, '
                f'"kind": "{kind}", "confidence": {_numbers[confidence]}}}'
            )
        tokens += [", ".join(found)] if found else []
        found = []
        for change in annotation.changes(line):
            start, end, old, new, kind, confidence = change
            found.append(
                f'{{"start": {start}, "end": {end}, "old": {encode_basestring(old)}, '
                f'"new": {encode_basestring(new)}, "kind": "{kind}", "confidence": {_numbers[confidence]}}}'
            )
        changes += [", ".join(found)] if found else []
    fields = (
        f'"input": {encode_basestring(line)}, "text": {encode_basestring("".join(texts))}, '
        f'"tokens": [{", ".join(tokens)}], "changes": [{", ".join(changes)}]'
    )
    return fields if line.isprintable() else escaped(fields)
