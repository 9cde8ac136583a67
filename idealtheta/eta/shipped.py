"""The levels that ship with the package. `python -m idealtheta.eta.shipped` makes their files and digests again."""

import gzip

from idealtheta.eta.digests import digest
from idealtheta.eta.engine import compute_basis
from idealtheta.eta.storage import SHIPPED, encode, shipped_path, write_atomically

SHIPPED_LEVELS = (4, 6, 8, 9, 10, 12, 14, 15, 16, 18, 20, 21, 22, 24, 25, 27, 28, 30, 35, 49, 121, 169)
"""Level 26 is quick to compute, and tests/release needs it as a level that goes to the cache."""


def main() -> None:
    """Write each file, and print its row of `digests.DIGESTS`."""
    for level in SHIPPED_LEVELS:
        basis = compute_basis(level).basis
        if not write_atomically(shipped_path(level), gzip.compress(encode(level, basis), mtime=0)):
            raise SystemExit(f"cannot write to {SHIPPED}")
        print(f'    {level}: "{digest(level, basis)}",')


if __name__ == "__main__":
    main()
