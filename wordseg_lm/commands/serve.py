"""Serve a page for proofreading, and an HTTP API for other programs."""

import argparse
import gc
import importlib.util

from wordseg_lm.commands.options import add_method, add_repairs, decoding_options, open_model, repair_options
from wordseg_lm.errors import WordsegError
from wordseg_lm.shell.arguments import whole_number

EXAMPLE = "wordseg-lm serve --open"
NOTES = """routes:
  GET  /              the page
  GET  /health        the release and the model
  POST /v1/segment    {"texts": [...]}: each text repaired, with its changes
  POST /v1/score      {"texts": [...]}: the language model's figures for each
  GET  /openapi.json  their description

The options of a repair are defaults, which a request may overrule.

"""
_LIBRARIES = ("fastapi", "uvicorn")
_COLLECT_AFTER = 2000  # new objects, as in Python 3.13


def configure(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument_group("the server").add_argument
    add(
        "--host",
        default="127.0.0.1",
        metavar="H",
        help="the address to listen on (default: 127.0.0.1, which only this machine can reach)",
    )
    add(
        "--port",
        type=whole_number(0, 65535),
        default=8000,
        metavar="N",
        help="the port to listen on; 0 takes a free one (default: 8000)",
    )
    add("--open", action="store_true", help="open the page in a browser")
    add(
        "--jobs",
        type=whole_number(1, 256),
        default=1,
        metavar="N",
        help="processes that answer long requests (default: 1)",
    )
    add_repairs(parser, "typed; ocr for OCR documents", "written")
    add_method(parser)
    parser.set_defaults(encoding=None)  # that of --words is told from the file


def run(args: argparse.Namespace) -> None:
    if not all(map(importlib.util.find_spec, _LIBRARIES)):
        raise WordsegError(
            "serve needs FastAPI and uvicorn; in the project's folder, run `pip install '.[serve]'`"
        )
    from wordseg_lm.server.listening import serve
    from wordseg_lm.server.service import Service

    gc.set_threshold(_COLLECT_AFTER)  # unlike the other commands, a server makes reference cycles
    defaults = {"input": args.input, "level": args.level} | decoding_options(args) | repair_options(args)
    serve(Service(open_model(args), defaults), args.host, args.port, args.jobs, args.open)
