"""The levels that ship with the package. `python -m idealtheta.eta.shipped` makes their files again."""

from idealtheta.eta.engine import compute_basis
from idealtheta.eta.storage import SHIPPED, basis_path, encode, write_atomically

SHIPPED_LEVELS = (4, 6, 8, 9, 10, 12, 14, 15, 16, 18, 20, 21, 25, 27, 35, 49, 121, 169)


def shipped_file(level: int) -> bytes:
    """The content of a level's file, computed afresh."""
    return encode(level, compute_basis(level).basis)


if __name__ == "__main__":
    for shipped in SHIPPED_LEVELS:
        if not write_atomically(basis_path(SHIPPED, shipped), shipped_file(shipped)):
            raise SystemExit(f"cannot write to {SHIPPED}")
