"""The examples in the README and docs/, run as they are written."""

import doctest
import os
import re
import shutil
import subprocess

import pytest

from lm_build.commands import main as building
from tests import command_reference
from tests.conftest import BIN, CORPUS, ROOT, run
from wordseg_lm.commands import main as runtime

PAGES = [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))]
COMMANDS = {"wordseg-lm": runtime.COMMANDS, "lm-build": building.COMMANDS}


def blocks(page, language):
    return "".join(re.findall(rf"(?ms)^```{language}\n(.*?)^```", page.read_text("utf-8")))


def pages_with(language):
    return pytest.mark.parametrize(
        "page", [p for p in PAGES if blocks(p, language)], ids=lambda page: page.name
    )


@pages_with("console")
def test_console_examples(page, tmp_path):
    shutil.copy(CORPUS, tmp_path)
    environment = os.environ | {"PATH": f"{BIN}{os.pathsep}{os.environ['PATH']}"}
    for example in re.split(r"(?m)^\$ ", blocks(page, "console"))[1:]:
        command, _, expected = example.partition("\n")
        done = subprocess.run(command, shell=True, cwd=tmp_path, env=environment, capture_output=True)
        assert (done.returncode, done.stderr.decode(), done.stdout.decode()) == (0, "", expected), command


@pages_with("pycon")
def test_python_examples(page):
    examples = doctest.DocTestParser().get_doctest(blocks(page, "pycon"), {}, page.name, str(page), 0)
    assert doctest.DocTestRunner().run(examples).failed == 0


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    for path, anchor in re.findall(r"\]\((?!https:)([^)#]*)#?([^)]*)\)", page.read_text("utf-8")):
        target = page.parent / path if path else page
        assert target.is_file()
        if anchor:
            headings = re.findall(r"(?m)^#+ (.*)", target.read_text("utf-8"))
            assert anchor in [heading.lower().replace(" ", "-") for heading in headings]


@pytest.mark.parametrize(
    ("program", "command"), [(p, c) for p, names in COMMANDS.items() for c in ["", *names]]
)
def test_every_help_has_an_example(program, command):
    assert f"example:\n  {program} {command}" in run(program, *command.split(), "--help").out


def test_the_reference_is_current():
    assert command_reference.PAGE.read_text("utf-8") == command_reference.page(), "run `make reference`"


def test_the_reference_has_every_option_that_help_shows():
    for name, parser in command_reference.commands().items():
        section = command_reference.section(name, parser)
        shown = re.findall(r"(?m)^  (?:-\w.*?, )?(--[\w-]+)", parser.format_help())
        assert {option for option in shown if option not in section} <= {"--help"}, name
