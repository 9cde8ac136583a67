"""`python -m idealtheta`."""

import sys

from idealtheta.cli import main

if __name__ == "__main__":
    sys.exit(main())
