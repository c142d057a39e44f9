"""--min-confidence, --check and --diff."""

import subprocess

from tests.conftest import tool, wordseg

TEXT = "وہ گھر سے آیا\nوہ کام کر رہےتھے\nٹھیک ہے\nگھرسےگیا"


def test_only_changes_as_sure_as_asked_are_made(segmenter):
    text = "ہمنےلوسیانوپاواروتیکوسنا"
    every = segmenter.changes(text, input="unspaced")
    least = sorted(change.confidence for change in every)[len(every) // 2]
    sure = [change for change in every if change.confidence >= least]
    assert segmenter.changes(text, input="unspaced", min_confidence=least) == sure != every
    output = wordseg("segment", "--input", "unspaced", "--min-confidence", least, stdin=text).out
    assert output.split() == [
        t.text for t in segmenter.tokenize(text, input="unspaced", min_confidence=least)
    ]
    assert output.count(" ") == len(sure)


def test_check_tells_a_change_from_an_error(tmp_path):
    assert wordseg("segment", "--check", stdin="وہ گھر سے آیا\n").out == ""
    changed = wordseg("segment", "--check", stdin=TEXT, status=1)
    assert (changed.returncode, changed.out) == (1, "")
    assert changed.err.splitlines() == [
        'wordseg-lm: standard input, line 2, column 11: would change "رہےتھے" to "رہے تھے"',
        'wordseg-lm: standard input, line 4, column 1: would change "گھرسےگیا" to "گھر سے گیا"',
    ]
    assert wordseg("segment", "--check", tmp_path / "nowhere", fails=True).returncode == 2
    assert wordseg("segment", "--check", "--model", tmp_path, fails=True).returncode == 2


def test_patch_applies_the_diff(tmp_path):
    (tmp_path / "a.txt").write_text(TEXT, "utf-8")
    diff = wordseg("segment", "--diff", "a.txt", cwd=tmp_path, status=1).stdout
    subprocess.run([tool("patch"), "-p0"], input=diff, cwd=tmp_path, check=True, capture_output=True)
    assert (tmp_path / "a.txt").read_text("utf-8") == wordseg("segment", stdin=TEXT).out != TEXT


def test_written_needs_input_with_spacing():
    assert "written" in wordseg("segment", "--level", "written", "--input", "unspaced", fails=True).err
