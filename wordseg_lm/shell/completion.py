"""Write a script that completes the commands and options in a shell."""

import argparse
import sys

EXAMPLE = "%(prog)s bash >> ~/.bash_completion"


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("shell", choices=("bash", "zsh", "tcsh"))


def _prepare(parser: argparse.ArgumentParser, completer: dict[str, str]) -> None:
    """Offer file names for each argument that takes any string, and list the choices of the others."""
    for action in parser._actions:
        if isinstance(action, argparse._SubParsersAction):
            for command in action.choices.values():
                _prepare(command, completer)
        elif action.choices:
            action.choices = list(action.choices)  # before 1.10, shtab indexes them
        elif action.nargs != 0 and not action.type:
            vars(action)["complete"] = completer


def run(args: argparse.Namespace) -> None:
    import shtab

    _prepare(parser := args.program.parser(), shtab.FILE)
    sys.stdout.write(shtab.complete(parser, args.shell) + "\n")
