"""The entry point of `wordseg-lm`."""

from collections.abc import Sequence

from wordseg_lm.commands import garbage

COMMANDS = ("segment", "score", "query", "evaluate", "ligatures", "serve", "completion")


def main(argv: Sequence[str] | None = None) -> int:
    """Run the command that `argv` names, and return its exit status."""
    garbage.collect_rarely()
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
