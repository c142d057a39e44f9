"""Writing JSON with Urdu left readable."""

import json
import re


def escaped(text: str) -> str:
    """What some readers of JSON take for a line end, or cannot encode."""
    return re.sub("[\x85\u2028\u2029\ud800-\udfff]", lambda found: f"\\u{ord(found[0]):04x}", text)


def dump(value: object) -> str:
    return escaped(json.dumps(value, ensure_ascii=False))
