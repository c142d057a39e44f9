"""The examples in docs/server.md, sent to a server on a free port."""

import json
import os
import re
import subprocess
import sys

from tests.conftest import ROOT, tool

PAGE = (ROOT / "docs/server.md").read_text("utf-8")


def blocks(language):
    return re.findall(rf"(?ms)^```{language}\n(.*?)^```", PAGE)


def output_of(program, code, server):
    environment = os.environ | {"no_proxy": "127.0.0.1", "PYTHONUTF8": "1"}
    assert "http://127.0.0.1:8000/" in code
    code = code.replace("http://127.0.0.1:8000/", server.url)
    return subprocess.check_output([program, "-c", code], env=environment, encoding="utf-8")


def test_the_curl_examples(server):
    tool("curl")
    commands = re.findall(r"(?m)^curl .*", "".join(blocks("sh")).replace("\\\n", ""))
    first, unspaced, scored = (json.loads(output_of("sh", command, server)) for command in commands)
    [shown] = map(json.loads, blocks("json"))
    for reply in (first, shown):
        del reply["results"][0]["changes"][0]["confidence"]
    assert first == shown
    assert [token["text"] for token in unspaced["results"][0]["tokens"]] == ["یہ", "کتاب", "ہے"]
    assert scored["results"][0]["unknown"] == 0


def test_the_search_example(server):
    [code] = blocks("python")
    assert output_of(sys.executable, code, server) == "[('یہ كتاب میرےپاس ہے',)]\n"
