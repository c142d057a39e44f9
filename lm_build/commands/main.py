"""The entry point of `lm-build`."""

import os
from collections.abc import Sequence

_OWN = (
    "model",
    "clean",
    "tune",
    "supplement",
    "judge",
    "channel",
    "arpa",
    "binary",
    "mix",
    "prune",
    "lexicon",
    "export",
)
_KENLM = ("lmplz", "build_binary", "filter", "shims")
COMMANDS = (*_OWN, *_KENLM, "completion")


def main(argv: Sequence[str] | None = None) -> int:
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # each reserves address space, and nothing needs them
    try:
        from wordseg_lm.shell import program  # here, so that Ctrl-C during start-up is quiet too

        return program.run(
            program.Program(
                "lm-build", "Build n-gram models and segmentation models.", __package__, COMMANDS
            ),
            argv,
        )
    except KeyboardInterrupt:
        return 130
