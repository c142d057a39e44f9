import os
import re
import shutil
import signal
import subprocess
import sys
from pathlib import Path

import pytest
from hypothesis import settings

from wordseg_lm import Segmenter

settings.register_profile("seeded", derandomize=True, deadline=None, max_examples=150, database=None)
settings.load_profile("seeded")

ROOT = Path(__file__).parent.parent
CORPUS = ROOT / "tests/data/corpus.txt"  # model-written sentences
# Tesseract's reading of the first lines of that, printed in Nastaliq.
MISREAD = (ROOT / "tests/data/misread.txt").read_text("utf-8")
BIN = Path(sys.executable).parent


def zwnj(text):
    """Tests write ZWNJ as _, which can be seen."""
    return text.replace("_", "\u200c")


def run(command, *arguments, stdin="", fails=False, status=None, **options):
    """Run an installed command as a user would. A failure must be one line on standard error."""
    data = stdin if isinstance(stdin, bytes) else stdin.encode()
    done = subprocess.run([BIN / command, *map(str, arguments)], input=data, capture_output=True, **options)
    done.out, done.err = done.stdout.decode(errors="replace"), done.stderr.decode()
    assert done.returncode == status if status else bool(done.returncode) == fails, done.err
    assert not fails or done.err.count("\n") == 1, done.err
    return done


def wordseg(*arguments, **options):
    return run("wordseg-lm", *arguments, **options)


def build(*arguments, **options):
    return run("lm-build", *arguments, **options)


def python_recipe(page, library):
    """Return the one Python block of a page in docs/ that imports from a library."""
    blocks = re.findall(r"(?s)```python\n(.*?)```", (ROOT / "docs" / page).read_text("utf-8"))
    [recipe] = [block for block in blocks if f"from {library}" in block]
    return recipe


def missing(reason):
    """Skip, except where every tool is meant to be installed."""
    (pytest.fail if os.environ.get("REQUIRE_TOOLS") else pytest.skip)(reason)


def tool(*names):
    path = next(filter(None, map(shutil.which, names)), None)
    return path or missing(f"needs {names[0]} on PATH")


def font_file(family):
    paths = subprocess.check_output([tool("fc-list"), "--format", "%{file}\n", family], text=True).split("\n")
    return max(paths) or missing(f"needs the font {family}")


@pytest.fixture(scope="session", autouse=True)
def commands_hear_signals():
    """A command inherits the signals that nohup or a shell's & ignores, but not a handler that drops them."""
    for name in ("SIGINT", "SIGHUP"):
        number = getattr(signal, name, None)
        if number and signal.getsignal(number) == signal.SIG_IGN:
            signal.signal(number, lambda *_: None)


@pytest.fixture(scope="session")
def segmenter():
    return Segmenter.load()


@pytest.fixture(scope="session")
def small_model(tmp_path_factory):
    folder = tmp_path_factory.mktemp("small") / "model"
    build("model", CORPUS, "-o", folder)
    return folder


@pytest.fixture
def kenlm_programs():
    """For a test that runs KenLM's own programs, which `make kenlm` builds."""
    tool("lmplz")
    tool("build_binary")
