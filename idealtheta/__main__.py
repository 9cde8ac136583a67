"""The process of the `idealtheta` command, and of `python -m idealtheta`."""

import gc
import sys

_OBJECTS_BETWEEN_COLLECTIONS = 100_000


def run() -> int:
    """Run one command. Imports and trees make many objects and few cycles, so the collector seldom has work."""
    gc.set_threshold(_OBJECTS_BETWEEN_COLLECTIONS)
    from idealtheta.cli import main

    status = main()
    gc.freeze()  # the end of the process frees everything
    return status


if __name__ == "__main__":
    sys.exit(run())
