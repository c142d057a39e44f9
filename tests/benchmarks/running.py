"""Timing a whole process, and printing tables."""

import os
import subprocess
import sys
from pathlib import Path
from typing import NamedTuple

WORDSEG, BUILD = (str(Path(sys.executable).with_name(name)) for name in ("wordseg-lm", "lm-build"))

# A child's peak memory starts from its parent's, so a small process stands between us and the command.
_TIMER = """
import os, subprocess, sys, time
start = time.perf_counter()
child = subprocess.Popen(sys.argv[1:], stdout=subprocess.DEVNULL)
_, status, usage = os.wait4(child.pid, 0)
print(time.perf_counter() - start, usage.ru_maxrss / (1 << 20 if sys.platform == "darwin" else 1 << 10))
sys.exit(status != 0)
"""


class Cost(NamedTuple):
    seconds: float
    megabytes: float


def cost(command, stdin=os.devnull):
    with open(stdin, "rb") as source:
        done = subprocess.run(
            [sys.executable, "-S", "-c", _TIMER, *map(str, command)], stdin=source, capture_output=True
        )
    if done.returncode:
        sys.exit(f"{command[0]} failed: {done.stderr.decode()[-500:]}")
    return Cost(*map(float, done.stdout.split()))


def side_by_side(runs, rounds):
    """The quickest run of each (command, input). They take turns, so that a busy machine slows all alike."""
    costs = [[cost(*run) for run in runs.values()] for _ in range(rounds)]
    return dict(zip(runs, map(min, zip(*costs))))


def filtered(command, texts):
    """The output for each text, which may have several lines."""
    text = "".join(text + "\n" for text in texts)
    done = subprocess.run(
        list(map(str, command)), input=text, capture_output=True, encoding="utf-8", check=True
    )
    lines = iter(done.stdout.split("\n"))
    return ["\n".join(next(lines) for _ in text.split("\n")) for text in texts]


def print_table(heading, rows):
    print()
    for row in (heading, ["---"] * len(heading)):
        print("|", " | ".join(row), "|")
    for row in rows:
        print(
            "|",
            " | ".join(f"{cell:.2f}" if isinstance(cell, float) else str(cell) for cell in row),
            "|",
            flush=True,
        )
