"""Ctrl-C and a kill stop a command quietly, whatever it is doing when they arrive."""

import os
import signal
import subprocess
import sys

import pytest

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="workers are forked only on Linux")

# Each of these sends the signal at a moment when Python would print its exception and go on.
MOMENTS = {
    "before a fork": "os.register_at_fork(before=stop)",
    "after a fork": "os.register_at_fork(after_in_parent=stop)",
    "in a finaliser": """
class Dropped:
    def __del__(self):
        stop()

sys.addaudithook(lambda event, about: event == 'open' and str(about[0]).endswith('.partial') and Dropped())
""",
}
PROGRAM = """
import os, signal, sys
from wordseg_lm.commands.main import main

def stop():
    signal.raise_signal({number})

{moment}
sys.exit(main())
"""


def started(moment, number, folder):
    program = PROGRAM.format(moment=moment, number=int(number))
    command = [sys.executable, "-c", program, "segment", "--jobs", "2", "-o", folder / "repaired"]
    return subprocess.Popen(command, stdin=subprocess.PIPE, stderr=subprocess.PIPE)


@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGTERM])
@pytest.mark.parametrize("moment", MOMENTS)
def test_a_signal_is_never_lost(tmp_path, moment, number):
    with started(MOMENTS[moment], number, tmp_path) as process:
        assert (process.wait(60), process.stderr.read()) == (128 + number, b"")
    assert not os.listdir(tmp_path)


def test_a_worker_that_has_only_just_started_ignores_ctrl_c(tmp_path):
    with started("os.register_at_fork(after_in_child=stop)", signal.SIGINT, tmp_path) as process:
        assert process.communicate("گھرسے\n".encode()) == (None, b"")
    assert (tmp_path / "repaired").read_text("utf-8") == "گھر سے\n"
