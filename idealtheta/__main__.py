"""The process of the `idealtheta` command, and of `python -m idealtheta`."""

import gc
import sys

from idealtheta.process import take_over


def _command() -> int:
    """A fault of the program must not end with Python's status 1, which means `disproved`."""
    from idealtheta.cli import main
    from idealtheta.cli.output import EXIT_STATUS, complain

    try:
        return main()
    except Exception as error:
        if sys.flags.dev_mode:
            raise
        complain(f"internal error, {type(error).__name__}: {error}; PYTHONDEVMODE=1 shows where")
        return EXIT_STATUS["undecided"]


def run() -> int:
    """Run one command."""
    take_over()
    from idealtheta.cli.memory import in_a_copy, is_limited

    status = in_a_copy(_command) if is_limited() else _command()
    gc.freeze()  # the end of the process frees everything
    return status


if __name__ == "__main__":
    sys.exit(run())
