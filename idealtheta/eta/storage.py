"""Level ideals as text files: those that ship with the package, and those in the user's cache folder.

Nothing here computes, and a file that is damaged or of another version counts as absent.
"""

import os
import sys
import zlib
from contextlib import suppress
from typing import NamedTuple

from flint import fmpz

from idealtheta.modular.newman import divisors

FORMAT_VERSION = 1
SHIPPED = os.path.join(os.path.dirname(__file__), "data")

Basis = list[dict[tuple[int, ...], int]]
"""Polynomials, each a map from the exponents of η(δτ), δ ascending, to a coefficient, with the leading term first."""


class Checkpoint(NamedTuple):
    """An unfinished run: all leading monomials up to `degree`, those that are not lifted yet as single terms."""

    degree: int
    elements: Basis


def cache_folder() -> str:
    """The folder that IDEALTHETA_CACHE names, or else the system's usual place for a cache."""
    if named := os.environ.get("IDEALTHETA_CACHE"):
        return named
    if sys.platform == "win32":
        base = os.environ.get("LOCALAPPDATA") or os.path.expanduser("~/AppData/Local")
    elif sys.platform == "darwin":
        base = os.path.expanduser("~/Library/Caches")
    else:
        base = os.environ.get("XDG_CACHE_HOME") or os.path.expanduser("~/.cache")
    return os.path.join(base, "idealtheta")


def basis_path(folder: str, level: int) -> str:
    """Where a folder keeps the basis of a level."""
    return os.path.join(folder, f"level-{level}.v{FORMAT_VERSION}.txt")


def _checkpoint_path(level: int, max_degree: int | None) -> str:
    goal = "" if max_degree is None else f"-to-{max_degree}"
    return os.path.join(cache_folder(), f"level-{level}{goal}.v{FORMAT_VERSION}.unfinished")


def _heading(level: int) -> list[str]:
    return [f"idealtheta level ideal, format {FORMAT_VERSION}", " ".join(f"eta{d}" for d in divisors(level))]


def _seal(body: bytes) -> bytes:
    return b"crc32 %08x\n" % zlib.crc32(body)


def encode(level: int, elements: Basis, state: str = "complete") -> bytes:
    """The file for some elements. FLINT writes the digits, since Python refuses to for very long integers."""
    lines = [
        ",".join(f"{fmpz(coefficient)} {' '.join(map(str, exponents))}" for exponents, coefficient in element.items())
        for element in elements
    ]
    body = "\n".join([*_heading(level), state, *lines, ""]).encode()
    return body + _seal(body)


def _element(line: str, variables: int) -> dict[tuple[int, ...], int]:
    element = {}
    for term in line.split(","):
        coefficient, *exponents = term.split(" ")
        if len(exponents) != variables or "-" in term[1:]:
            raise ValueError(term)
        element[tuple(map(int, exponents))] = int(fmpz(coefficient))
    return element


def _read(path: str, level: int) -> tuple[str, Basis] | None:
    try:
        with open(path, "rb") as file:
            body, mark, rest = file.read().replace(b"\r\n", b"\n").rpartition(b"crc32 ")
        title, names, state, *lines = body.decode("ascii").splitlines()
        if mark + rest != _seal(body) or [title, names] != _heading(level):
            return None
        return state, [_element(line, len(divisors(level))) for line in lines]
    except (OSError, ValueError):
        return None


def write_atomically(path: str, content: bytes) -> bool:
    """Put a whole file in place in one step, so that racing writers and readers are safe. False if that fails."""
    temporary = f"{path}.{os.urandom(8).hex()}.tmp"
    try:
        os.makedirs(os.path.dirname(path), exist_ok=True)
        with open(temporary, "xb") as file:
            file.write(content)
        os.replace(temporary, path)
    except OSError:
        return False
    finally:
        with suppress(OSError):
            os.remove(temporary)
    return True


def stored_basis(n: int) -> Basis | None:
    """The complete reduced basis of level n if it is shipped or cached, else None. It is empty for 1 and the primes.

    A checksum guards against damage, not against forgery: a proof must certify the elements that it uses.
    """
    if len(divisors(n)) < 3:
        return []
    for folder in (SHIPPED, cache_folder()):
        found = _read(basis_path(folder, n), n)
        if found and found[0] == "complete":
            return found[1]
    return None


def store_basis(level: int, basis: Basis) -> bool:
    """Cache a complete basis, and say whether that worked."""
    return write_atomically(basis_path(cache_folder(), level), encode(level, basis))


def load_checkpoint(level: int, max_degree: int | None) -> Checkpoint | None:
    """Where an interrupted run with this goal had come to."""
    state, elements = _read(_checkpoint_path(level, max_degree), level) or ("", [])
    words, _, degree = state.rpartition(" ")
    return Checkpoint(int(degree), elements) if words == "searched to degree" and degree.isdecimal() else None


def store_checkpoint(level: int, max_degree: int | None, checkpoint: Checkpoint) -> None:
    """Record a run's state, if the cache folder can be written."""
    content = encode(level, checkpoint.elements, f"searched to degree {checkpoint.degree}")
    write_atomically(_checkpoint_path(level, max_degree), content)


def drop_checkpoint(level: int, max_degree: int | None) -> None:
    """Forget the state of a run that has finished."""
    with suppress(OSError):
        os.remove(_checkpoint_path(level, max_degree))
