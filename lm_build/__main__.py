"""Runs `lm-build` as `python -m lm_build`."""

import sys

from lm_build.commands.main import main

__all__ = ["main"]

if __name__ == "__main__":
    sys.exit(main())
