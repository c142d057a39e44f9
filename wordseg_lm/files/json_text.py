"""Write JSON with its Urdu left readable, and write out the text that was read from JSON.

A JSON string may hold a lone surrogate: half of an emoji, as in a tweet that was cut short.
"""

import json
import re


def escaped(text: str) -> str:
    """Escape the characters that some readers of JSON take for a line end, or cannot encode."""
    return re.sub("[\x85\u2028\u2029\ud800-\udfff]", lambda match: f"\\u{ord(match[0]):04x}", text)


def dump(value: object) -> str:
    """Return a value as one line of JSON that can be encoded in UTF-8."""
    return escaped(json.dumps(value, ensure_ascii=False))


def to_utf8(text: str) -> bytes:
    """Encode plain text. UTF-8 has no form for a lone surrogate, so that becomes U+FFFD."""
    try:
        return text.encode()
    except UnicodeEncodeError:
        return re.sub("[\ud800-\udfff]", "\ufffd", text).encode()
