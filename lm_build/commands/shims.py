"""Write lmplz, build_binary, filter and query as executables, for recipes that want KenLM's bin folder."""

import argparse
import os
import shlex
import sys

from wordseg_lm.errors import InputError
from wordseg_lm.files.atomic import output_file

EXAMPLE = "lm-build shims kenlm/build/bin"
_PACKAGES = {"lmplz": "lm_build", "build_binary": "lm_build", "filter": "lm_build", "query": "wordseg_lm"}
_SIGNATURE = "Written by lm-build shims"


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("folder", metavar="DIR", help="where to write them; it is made if need be")


def _script(name: str, package: str) -> str:
    """Return a script that runs one of our commands.

    It takes the current folder off `sys.path`, so that a recipe's own modules shadow none of ours.
    """
    code = "import sys; sys.path[:] = filter(None, sys.path); "
    code += f"from {package}.__main__ import main; sys.exit(main())"
    if os.name == "nt":
        return f'@rem {_SIGNATURE}\r\n@"{sys.executable}" -c "{code}" {name} %*\r\n'
    return f'#!/bin/sh\n# {_SIGNATURE}\nexec {shlex.join([sys.executable, "-c", code, name])} "$@"\n'


def run(args: argparse.Namespace) -> None:
    paths = {name: os.path.join(args.folder, name + ".cmd" * (os.name == "nt")) for name in _PACKAGES}
    for path in filter(os.path.isfile, paths.values()):
        with open(path, "rb") as file:
            if _SIGNATURE.encode() not in file.read(100):
                raise InputError(f"{path}: exists and is not ours; remove it, or name another folder")
    os.makedirs(args.folder, exist_ok=True)
    for name, path in paths.items():
        with output_file(path) as output:
            output.write(os.fsencode(_script(name, _PACKAGES[name])))
        os.chmod(path, 0o755)
