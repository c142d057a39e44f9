"""The entry point of `wordseg-lm`."""

import atexit
import gc
from collections.abc import Sequence

COMMANDS = ("segment", "score", "query", "evaluate", "ligatures", "completion")


def main(argv: Sequence[str] | None = None) -> int:
    # These commands make many objects and no cycles, so a search for cycles is wasted, at exit most of all.
    gc.set_threshold(1_000_000)
    atexit.register(gc.freeze)
    try:
        from wordseg_lm.shell import program  # here, so that Ctrl-C during start-up is quiet too

        return program.run(
            program.Program(
                "wordseg-lm", "Urdu word segmentation with n-gram models.", __package__, COMMANDS
            ),
            argv,
        )
    except KeyboardInterrupt:
        return 130
