"""What both programs do for a shell's user."""

import subprocess
import sys

import pytest

from tests.conftest import run, tool, wordseg


@pytest.mark.parametrize(("package", "program"), [("wordseg_lm", "wordseg-lm"), ("lm_build", "lm-build")])
def test_python_dash_m(package, program):
    assert run(sys.executable, "-m", package, "--version").out == run(program, "--version").out


def test_quiet_hides_warnings_and_not_errors():
    assert "warning" in wordseg("segment", stdin="only English here\n").err
    assert wordseg("segment", "--quiet", stdin="only English here\n").err == ""
    assert "missing.txt" in wordseg("segment", "--quiet", "missing.txt", fails=True).err


@pytest.mark.parametrize(
    ("line", "offered"),
    [
        ("wordseg-lm seg", ["segment"]),
        ("wordseg-lm segment --min", ["--min-confidence"]),
        ("wordseg-lm segment --level w", ["word", "written"]),
        ("wordseg-lm segment --words na", ["names.txt"]),
        ("lm-build cha", ["channel"]),
    ],
)
def test_bash_completes(tmp_path, line, offered):
    (tmp_path / "names.txt").touch()
    program, last = line.split()[0], len(line.split()) - 1
    script = run(program, "completion", "bash").out
    script += f"COMP_WORDS=({line}); COMP_CWORD={last}\n"
    script += f"$(complete -p {program} | sed 's/.*-F //; s/ .*//'); echo ${{COMPREPLY[*]}}\n"
    done = subprocess.run([tool("bash")], input=script, cwd=tmp_path, capture_output=True, text=True)
    assert sorted(done.stdout.split()) == offered


@pytest.mark.parametrize("shell", ["zsh", "tcsh"])
def test_other_shells_get_a_script(shell):
    assert "min-confidence" in wordseg("completion", shell).out


def test_help_explains_each_input_and_level_and_sets_the_papers_apart():
    text = wordseg("segment", "--help").out
    for name in ("typed", "ocr", "ligatures", "unspaced", "written", "word", "morpheme", "compound"):
        assert f"\n  {name} " in text
    assert text.rindex("--mend ") < text.index("the papers' methods") < text.rindex("--rank")
