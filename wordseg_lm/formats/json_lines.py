"""One field of a JSON Lines record, found in place so that the rest of the line can be kept as it is."""

import json
import re

from wordseg_lm.errors import InputError

_SPACE = re.compile(r"[ \t\r\n]*")
# Numbers are never used, and Python refuses to convert very long ones.
_DECODER = json.JSONDecoder(parse_int=str.encode, parse_float=str.encode)


def _after(line: str, position: int) -> int:
    """The first character after the one at `position` that is not white space."""
    found = _SPACE.match(line, position + 1)
    return found.end() if found else position + 1


def find_field(line: str, field: str, name: str, number: int) -> tuple[str | None, int, int]:
    """The field's text and its span in the line. It is None in a blank line, and where the field is null."""
    if not line.strip():
        return None, 0, 0
    where = f"{name}, line {number}"
    try:
        record = _DECODER.decode(line)
    except json.JSONDecodeError as error:
        raise InputError(f"{where}: not JSON ({error.msg}); --field needs one object on each line") from None
    except RecursionError:
        raise InputError(f"{where}: the JSON is nested too deeply; flatten that record") from None
    if not isinstance(record, dict) or field not in record:
        names = ", ".join(map(repr, list(record)[:8])) if isinstance(record, dict) else ""
        raise InputError(f"{where}: has no field {field!r}; give --field one of: {names or '(none)'}")
    if not isinstance(record[field], str | None):
        raise InputError(f"{where}: the field {field!r} is not a string; give --field one that holds text")
    position, span = line.index("{"), (0, 0)
    while line[position] != "}":
        key, position = _DECODER.raw_decode(line, _after(line, position))
        start = _after(line, line.index(":", position))
        _, end = _DECODER.raw_decode(line, start)
        position, span = _after(line, end - 1), (start, end) if key == field else span
    return record[field], *span


def field_text(line: str, field: str, name: str, number: int) -> str:
    return find_field(line, field, name, number)[0] or ""


def escaped(text: str) -> str:
    """What some readers of JSON take for a line end, or cannot encode."""
    return re.sub("[\x85\u2028\u2029\ud800-\udfff]", lambda found: f"\\u{ord(found[0]):04x}", text)


def dump(value: object) -> str:
    """JSON with Urdu left readable."""
    return escaped(json.dumps(value, ensure_ascii=False))
