"""`python -m wordseg_lm` is `wordseg-lm`."""

import sys

from wordseg_lm.commands.main import main

__all__ = ["main"]

if __name__ == "__main__":
    sys.exit(main())
