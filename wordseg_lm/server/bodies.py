"""Reading a request's body as JSON, and writing a reply's."""

import json
from typing import Any, NamedTuple, TypeVar

from pydantic import ValidationError

from wordseg_lm.server.limits import MAX_NESTING, RequestError
from wordseg_lm.server.schemas import RequestBody

Body = TypeVar("Body", bound=RequestBody)
_LONGEST_MESSAGE = 500  # characters; a message may quote what was sent
_TOO_DEEP = f"the body is nested over {MAX_NESTING} deep; see /openapi.json for its form"


class Reply(NamedTuple):
    content: bytes
    status: int = 200


def json_reply(value: object, status: int = 200) -> Reply:
    text = json.dumps(value, ensure_ascii=False, check_circular=False, separators=(",", ":"))
    # UTF-8 cannot hold half of an emoji. Python's escape for one is also JSON's.
    return Reply(text.encode(errors="backslashreplace"), status)


def error_reply(status: int, message: str) -> Reply:
    return json_reply({"detail": message[:_LONGEST_MESSAGE]}, status)


def parse_body(content: bytes, schema: type[Body]) -> Body:
    """Return the checked body, or raise a `RequestError` that names its first fault."""
    try:
        value = json.loads(content)
    except RecursionError:
        raise RequestError(400, _TOO_DEEP) from None
    except UnicodeDecodeError as error:
        raise RequestError(400, f"byte {error.start + 1} of the body is not UTF-8; send UTF-8") from None
    except ValueError as error:
        raise RequestError(400, f"the body is not JSON ({error}); see /openapi.json for its form") from None
    try:
        return schema.model_validate(value)
    except ValidationError as error:
        raise RequestError(400, _TOO_DEEP) if _is_too_deep(value) else _first_fault(error) from None


def _is_too_deep(value: Any, depth: int = 1) -> bool:
    if not isinstance(value, list | dict):
        return False
    members = value.values() if isinstance(value, dict) else value
    return depth > MAX_NESTING or any(_is_too_deep(member, depth + 1) for member in members)


def _first_fault(error: ValidationError) -> RequestError:
    # A misspelt member also leaves one missing, and the misspelling is the cause.
    faults = error.errors(include_url=False, include_input=False)
    fault = min(faults, key=lambda fault: fault["type"] == "missing")
    place = "".join(f"[{step}]" if isinstance(step, int) else f".{step}" for step in fault["loc"])
    cause = {
        "extra_forbidden": "there is no such member; see /openapi.json for those that there are",
        "model_type": "should be a JSON object",
        "missing": "is missing",
    }.get(fault["type"], fault["msg"].removeprefix("Value error, ").removeprefix("Input "))
    return RequestError(413 if fault["type"] == "too_long" else 422, f"{place[1:] or 'the body'}: {cause}")
