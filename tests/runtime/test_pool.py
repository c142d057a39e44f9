"""Work that is shared out between processes ends, whatever becomes of them."""

import subprocess
import sys

import pytest

from wordseg_lm.pool import ordered_map

linux_only = pytest.mark.skipif(sys.platform != "linux", reason="workers are forked only on Linux")
_IMPORTS = """
import os, signal, time
from multiprocessing.connection import Connection
from wordseg_lm.errors import WordsegError
from wordseg_lm.pool import ordered_map, run_long_tasks
"""


def output_of(program):
    """Run a program in a process of its own, so that a hang fails the test."""
    return subprocess.check_output([sys.executable, "-c", _IMPORTS + program], text=True, timeout=60)


@pytest.mark.parametrize("read_ahead", [False, True])
def test_a_workers_error_comes_in_its_turn_with_its_traceback(read_ahead):
    answers = ordered_map(int, ["1", "2", "three"], 2, read_ahead)
    assert (next(answers), next(answers)) == (1, 2)
    with pytest.raises(ValueError, match="three") as raised:
        next(answers)
    assert "Traceback" in str(raised.value.__cause__)


@linux_only
def test_a_worker_that_is_killed_halfway_through_its_answer_is_reported():
    assert "was killed" in output_of("""
def send_half(pipe, data):
    os.write(pipe.fileno(), data[: len(data) // 2])
    os.kill(os.getpid(), signal.SIGKILL)

def answer(item):
    Connection._send = send_half
    return item

try:
    list(ordered_map(answer, ["an answer"], 2))
except WordsegError as error:
    print(error)
""")


@linux_only
def test_a_second_ctrl_c_does_not_wait_for_a_long_task():
    assert "stopped" in output_of("""
def task(item, advance):
    os.kill(os.getppid(), signal.SIGINT)
    try:
        while True:
            advance(0)
    finally:
        os.kill(os.getppid(), signal.SIGINT)
        time.sleep(1000)

try:
    run_long_tasks(task, [1], 2, lambda _: None, print)
except KeyboardInterrupt:
    print("stopped")
""")


def test_a_program_ends_though_it_took_only_some_answers():
    assert output_of("answers = ordered_map(abs, range(-100, 0), 2, False); print(next(answers))") == "100\n"
