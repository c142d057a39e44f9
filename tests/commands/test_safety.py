"""Nothing of the user's is lost, exposed or passed over."""

import os
import signal
import stat
import subprocess
import time

import pytest

from tests.commands.test_segment import FUSED, SPACED, start
from tests.conftest import BIN, CORPUS, build, wordseg
from wordseg_lm.files import sources


def shell(command, folder):
    environment = os.environ | {"PATH": f"{BIN}{os.pathsep}{os.environ['PATH']}"}
    done = subprocess.run(command, shell=True, cwd=folder, env=environment, capture_output=True, text=True)
    assert done.stderr.count("\n") <= 1, done.stderr
    return done


@pytest.fixture
def text(tmp_path):
    (tmp_path / "f").write_text(FUSED, "utf-8")
    return tmp_path / "f"


def test_a_log_that_is_appended_to_is_kept(text):
    shell("echo old >log; wordseg-lm segment f -o /dev/stdout >>log", text.parent)
    assert (text.parent / "log").read_text("utf-8") == "old\n" + SPACED


@pytest.mark.parametrize("command", ["segment f", "segment <f", "score f", "ligatures . -o /dev/stdout"])
def test_appending_to_the_input_is_refused(text, command):
    assert "output too" in shell(f"wordseg-lm {command} >>f", text.parent).stderr
    assert text.read_text("utf-8") == FUSED


@pytest.mark.parametrize(("redirection", "named"), [("<&-", "standard input"), ("f >&-", "standard output")])
def test_a_closed_stream_is_one_line(text, redirection, named):
    assert named in shell(f"wordseg-lm segment {redirection}", text.parent).stderr


def test_a_closed_error_stream_does_not_stop_the_work(text):
    assert shell("wordseg-lm segment f 2>&-", text.parent).stdout == SPACED


@pytest.mark.parametrize("number", [signal.SIGHUP, signal.SIGTERM, signal.SIGINT])
def test_a_partial_file_is_private_and_goes_on_a_signal(text, number):
    text.chmod(0o640)
    with start("-o", text) as process:
        while not (partial := list(text.parent.glob(".*"))):
            time.sleep(0.02)
        assert stat.S_IMODE(partial[0].stat().st_mode) == 0o600
        process.send_signal(number)
        assert (process.wait(), process.stderr.read()) == (128 + number, b"")
    assert os.listdir(text.parent) == ["f"]


def test_the_mode_and_owner_are_kept_and_read_only_is_respected(text):
    owner = (12345, 12345) if os.geteuid() == 0 else (os.getuid(), os.getgid())
    os.chown(text, *owner)
    text.chmod(0o640)
    wordseg("segment", text, "-o", text)
    assert (stat.S_IMODE(text.stat().st_mode), text.stat().st_uid, text.stat().st_gid) == (0o640, *owner)
    text.chmod(0o440)
    assert "read-only" in wordseg("segment", "-o", text, fails=True).err
    assert text.read_text("utf-8") == SPACED


def test_a_linked_folder_is_followed_once(text, tmp_path_factory):
    folder = tmp_path_factory.mktemp("links")
    (folder / "there").symlink_to(text.parent)
    (folder / "loop").symlink_to(folder)
    assert wordseg("segment", folder).out == SPACED


def test_a_folder_that_cannot_be_listed_is_reported(tmp_path, monkeypatch):
    (closed := tmp_path / "closed").mkdir()

    def listdir(path):
        if path == str(closed):
            raise PermissionError(13, "Permission denied")
        return ["closed"]

    monkeypatch.setattr(os, "listdir", listdir)
    [found] = sources.files_under(str(tmp_path))
    with pytest.raises(sources.InputError, match="closed: cannot be read"):
        list(sources.read_lines(found))


def test_a_fault_of_the_temporary_folder_names_it(tmp_path):
    (tmp_path / "text").write_text("a b c\n" * 50_000)
    assert "--temp" in shell("trap '' XFSZ; ulimit -f 100; lm-build arpa text -T . -o out", tmp_path).stderr
    os.mkdir(odd := os.fsdecode(os.fsencode(tmp_path) + b"/\xff"))
    assert "not UTF-8" in build("arpa", CORPUS, "--temp", odd, fails=True).err


@pytest.mark.parametrize(
    ("gold", "problem"),
    [
        ("input\tgold\nگھرسے\tگھر سے\n", "line 1: looks like a title"),
        ("میرا سیٹ\nگھرسے\tگھر سے\n", "line 1: looks like a title"),
        ("input,gold\nگھرسے,گھر سے\nگھرکو,گھر کو\n", "with tabs"),
    ],
)
def test_a_gold_file_of_the_wrong_shape_names_the_cause(gold, problem):
    assert problem in wordseg("evaluate", "-", stdin=gold, fails=True).err
