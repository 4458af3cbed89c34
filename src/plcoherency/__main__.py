"""The entry point of `plcoherency` and of `python -m plcoherency`."""

import sys

from plcoherency_cli.main import main

__all__ = ["main"]

if __name__ == "__main__":
    sys.exit(main())
