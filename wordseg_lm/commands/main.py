"""The entry point of `wordseg-lm`."""

from collections.abc import Sequence

COMMANDS = ("segment", "score", "query", "evaluate", "ligatures", "completion")


def main(argv: Sequence[str] | None = None) -> int:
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
