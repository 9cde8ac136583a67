"""The monomials outside a monomial ideal, degree by degree.

A monomial is packed into one integer with the first variable lowest. Within a degree, the greater integer is then the
smaller monomial in degrevlex, and a product of monomials is a sum of integers.
"""

from collections import Counter
from collections.abc import Collection, Iterable, Iterator, Sequence, Set

WIDTH = 16
MASK = (1 << WIDTH) - 1
MAX_DEGREE = MASK >> 1


def pack(exponents: Sequence[int]) -> int:
    """The integer that stands for a monomial of degree at most `MAX_DEGREE`."""
    return sum(exponent << WIDTH * place for place, exponent in enumerate(exponents))


def unpack(monomial: int, variables: int) -> tuple[int, ...]:
    """The exponents of a packed monomial."""
    return tuple(monomial >> WIDTH * place & MASK for place in range(variables))


def degree_of(monomial: int) -> int:
    """The sum of the exponents, by casting out nines in base 2^WIDTH."""
    return monomial % MASK


def units(variables: int) -> list[int]:
    """The variables themselves, packed."""
    return [1 << WIDTH * place for place in range(variables)]


def common_divisor(monomials: Iterable[int], variables: int) -> int:
    """The greatest common divisor of one or more packed monomials."""
    tops = sum(units(variables)) << WIDTH - 1
    common, *others = monomials
    for monomial in others:
        # A field keeps the top bit that it is lent exactly if the exponent in `common` is not the smaller one.
        excess = (common | tops) - monomial
        kept = excess & tops
        common -= excess & (kept - (kept >> WIDTH - 1))
    return common


def successors(layer: Collection[int], steps: Sequence[int]) -> list[int]:
    """The monomials in the variables `steps` all of whose divisors of one degree less lie in `layer`."""
    divisors_seen: Counter[int] = Counter()
    for step in steps:
        divisors_seen.update([monomial + step for monomial in layer])
    # Adding `carry` sets the top bit of each field that is not zero, so the bit count is the number of divisors.
    carry = MAX_DEGREE * sum(steps)
    tops = carry + sum(steps)
    return [monomial for monomial, seen in divisors_seen.items() if seen == ((monomial + carry) & tops).bit_count()]


def layers(generators: Set[int], steps: Sequence[int]) -> Iterator[list[int]]:
    """The monomials in the variables `steps` that no generator divides, in degree 0, 1, 2, … while there are any."""
    layer = [0]
    while layer := [monomial for monomial in layer if monomial not in generators]:
        yield layer
        layer = successors(layer, steps)


def ray_feet(generators: Set[int], steps: Sequence[int], most: int) -> dict[int, list[int]] | None:
    """For each variable y, the monomials u free of y such that no generator divides any u·yᵏ; None past `most`."""
    feet: dict[int, list[int]] = {}
    for step in steps:
        feet[step] = []
        erased = {monomial & ~(MASK * step) for monomial in generators}
        for layer in layers(erased, [other for other in steps if other != step]):
            feet[step] += layer
            most -= len(layer)
            if most < 0:
                return None
    return feet


def box_corners(generators: Set[int], steps: Sequence[int]) -> set[int]:
    """For each variable y, its highest power in a generator. A standard multiple of that power is on a ray along y."""
    return {max((monomial & MASK * step for monomial in generators), default=0) for step in steps}
