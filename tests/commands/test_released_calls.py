"""What each release took on its command line is still taken, and means the same."""

import json

import pytest

from lm_build.commands import main as building
from tests.conftest import ROOT, wordseg
from wordseg_lm.commands import main as segmenting
from wordseg_lm.shell.program import Program

# Each line has a release, a program, a command and its long options, as that release's parser listed them.
OPTIONS = [line.split() for line in (ROOT / "tests/data/released/options.txt").read_text().splitlines()]
SLIP, REPAIRED = "وہ گھرسے آیا", "وہ گھر سے آیا"


@pytest.mark.parametrize("row", OPTIONS, ids=lambda row: " ".join(row[:3]))
def test_each_option_and_each_way_to_shorten_it(row):
    _, program, command, *options = row
    main = segmenting if program == "wordseg-lm" else building
    parser = Program(program, "", main.__package__, main.COMMANDS).parser(command)
    parser = parser._subparsers._group_actions[0].choices[command]
    for option in options:
        assert f"--{option}" in parser._option_string_actions
        for short in (option[:size] for size in range(1, len(option))):
            if short not in options and sum(other.startswith(short) for other in [*options, "help"]) == 1:
                assert [match[1] for match in parser._get_option_tuples(f"--{short}")] == [f"--{option}"]


@pytest.mark.parametrize(
    ("name", "text", "options"),
    [
        ("a.csv", f"1,{SLIP}\n2,{SLIP}\n", []),
        ("a.tsv", f"utt-1\t{SLIP}\nutt-2\t{SLIP}\n", []),
        ("manifest.json", json.dumps({"audio": "a.wav", "text": SLIP}, ensure_ascii=False), ["--field=text"]),
        ("a.html", f"<p><span lang=ER>{SLIP}</span></p><p><span lang=AR-SA>{SLIP}</span></p>", []),
        ("a.txt", SLIP, ["--in", "typed", "--lev", "written"]),
    ],
)
def test_what_0_2_0_repaired_is_repaired(tmp_path, name, text, options):
    (path := tmp_path / name).write_text(text, "utf-8")
    assert wordseg("segment", path, *options).out == text.replace(SLIP, REPAIRED)
