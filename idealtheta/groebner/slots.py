"""A vector of integers as one long integer, with a slot of some bytes for each entry.

Adding a multiple of one vector to another is then two operations on integers, which cost far less than those on FLINT's
vectors. Entries must stay inside their slots; whoever adds them keeps a bound.
"""

from collections.abc import Sequence
from functools import lru_cache
from struct import Struct
from typing import Any, TypeAlias

from flint import fmpz

PackedVector: TypeAlias = Any
"""An `int` or an `fmpz`. The first entry has the highest slot, so a vector that starts with zeros is short."""

_LONG = 400  # bytes, from which on GMP's speed outweighs the cost of calling it


def add_multiple(
    vectors: list[PackedVector], places: Sequence[int], coefficients: Sequence[Any], factor: PackedVector
) -> None:
    """To the vector at each place, add its coefficient times `factor`. F4 spends most of its time here."""
    for place, c in zip(places, coefficients, strict=True):
        vectors[place] += factor * c


def _repeated(value: int, size: int, count: int) -> int:
    """The value in each of so many slots of `size` bytes."""
    return int.from_bytes(value.to_bytes(size, "big") * count, "big")


class ResidueSlots:
    """Vectors of `length` residues modulo a prime, with room to add up so many products of two residues."""

    def __init__(self, prime: int, length: int, products: int) -> None:
        self._prime = prime
        self._size = size = max((products * prime**2).bit_length() // 8 + 1, 4)
        self._bytes = size * length
        self._bits = bits = 8 * size
        self._is_short = prime < 2**32
        self._struct = _layout(f"{size - 4}xI" if self._is_short else f"{size}s", length)
        self._integer: Any = fmpz if self._bytes > _LONG else int
        self._shift = bits - 1 + prime.bit_length()
        self._reciprocal = self._integer(-(-(1 << self._shift) // prime))
        self._even = self._integer(_repeated((1 << bits) - 1, 2 * size, (length + 1) // 2))
        self._quotients = self._integer(_repeated((1 << 2 * bits - self._shift) - 1, 2 * size, (length + 1) // 2))
        self._primes = self._integer(_repeated(prime, size, length))

    def pack(self, residues: Sequence[int]) -> PackedVector:
        """The vector of numbers in [0, prime)."""
        fields = residues if self._is_short else [c.to_bytes(self._size, "big") for c in residues]
        return self._integer(int.from_bytes(self._struct.pack(*fields), "big"))

    def unpack(self, reduced: PackedVector) -> Sequence[int]:
        """The entries of a reduced vector."""
        fields = self._struct.unpack(int(reduced).to_bytes(self._bytes, "big"))
        return fields if self._is_short else [int.from_bytes(field, "big") for field in fields]

    def reduced(self, vector: PackedVector) -> PackedVector:
        """Each entry modulo the prime.

        For an entry x < 2^(bits − 1), the quotient by the prime is ⌊x·reciprocal/2^shift⌋ (Granlund and Montgomery).
        That product needs two slots, so the even and the odd entries take turns.
        """
        even = (vector & self._even) * self._reciprocal >> self._shift & self._quotients
        odd = (vector >> self._bits & self._even) * self._reciprocal >> self._shift & self._quotients
        return vector - (even + (odd << self._bits)) * self._prime

    def negated(self, reduced: PackedVector) -> PackedVector:
        """The negative of a reduced vector, with entries from 1 to the prime."""
        return self._primes - reduced

    def first(self, reduced: PackedVector) -> tuple[int, int]:
        """The place and the value of the first entry that is not zero."""
        slot = reduced.bit_length() // self._bits
        return self._bytes // self._size - 1 - slot, int(reduced >> slot * self._bits)

    def entry(self, reduced: PackedVector, place: int) -> int:
        """The entry at a place."""
        return int(reduced >> 8 * self._bytes - (place + 1) * self._bits & (1 << self._bits) - 1)


class IntegerSlots:
    """Vectors of `length` integers below 2^room in absolute value. The `room` is at least as much as is asked for."""

    def __init__(self, length: int, room: int) -> None:
        self._length = length
        self._size = size = room // 8 + 1
        self.room = 8 * size - 1
        self._struct = _layout(f"{size}s", length)
        self._ones = fmpz(_repeated(1, size, length))
        self._half = 1 << self.room
        self._bias = _repeated(self._half, size, length)  # makes each entry positive, so that none borrows

    def unit(self, place: int) -> PackedVector:
        """The vector whose only entry is a 1 at this place."""
        return fmpz(1) << 8 * self._size * (self._length - 1 - place)

    def pack(self, entries: Sequence[int]) -> PackedVector:
        """The vector of these entries."""
        fields = [(c + self._half).to_bytes(self._size, "big") for c in entries]
        return fmpz(int.from_bytes(b"".join(fields), "big") - self._bias)

    def unpack(self, vector: PackedVector) -> list[int]:
        """The entries."""
        half, from_bytes = self._half, int.from_bytes
        return [from_bytes(field, "big") - half for field in self._fields(vector)]

    def quotient(self, vector: PackedVector, divisor: fmpz, bits: int) -> PackedVector | None:
        """The vector over a positive number, if that divides each entry and leaves it in [−2^bits, 2^bits).

        The divisor times such entries fits the slots, and a vector has only one set of entries that do.
        """
        quotient, remainder = divmod(vector, divisor)
        if remainder or not 0 <= bits <= self.room - divisor.bit_length():
            return None
        bias = self._ones << bits
        biased = quotient + bias
        return quotient if biased & (bias + bias - self._ones) == biased else None

    def moved(self, vector: PackedVector, wider: "IntegerSlots") -> PackedVector:
        """The same vector in wider slots."""
        padding = bytes(wider._size - self._size)
        return fmpz(int.from_bytes(padding.join(self._fields(vector)), "big")) - (wider._ones << self.room)

    def _fields(self, vector: PackedVector) -> tuple[bytes, ...]:
        return self._struct.unpack((int(vector) + self._bias).to_bytes(self._size * self._length, "big"))


@lru_cache(maxsize=256)
def _layout(field: str, count: int) -> Struct:
    return Struct(">" + field * count)
