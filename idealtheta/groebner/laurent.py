"""Laurent polynomials, as input: each is turned into a polynomial by a monomial factor, which is a unit."""

from collections.abc import Mapping
from dataclasses import replace
from operator import sub

from idealtheta.errors import InvalidInputError
from idealtheta.groebner.ring import Polynomial, PolynomialRing


def cleared(ring: PolynomialRing, value: object) -> Polynomial:
    """Text, SymPy or a dictionary with negative exponents, times the least monomial that clears them."""
    size = len(ring.names)
    if isinstance(value, str) or hasattr(value, "as_expr"):
        doubled = PolynomialRing([*ring.names, *ring._fresh_names(size)], ring.field)

        def invert(x: object) -> object:
            if not isinstance(x, Polynomial) or not x:
                return 1 / x  # type: ignore[operator]
            if len(x) > 1:
                raise InvalidInputError("a Laurent polynomial can divide only by a single term")
            m = x.leading_monomial
            return doubled.from_dict({m[size:] + m[:size]: 1 / x.leading_coefficient})

        symbols = {name: x for name, x in doubled._reader.symbols.items() if name not in doubled.names[size:]}
        read = doubled(replace(doubled._reader, home=ring, symbols=symbols, invert=invert).read(value))
        terms: dict[tuple[int, ...], object] = {}
        for m, c in read.terms():
            exponents = tuple(map(sub, m[:size], m[size:]))
            terms[exponents] = c + terms.get(exponents, 0)
        value = terms
    if not isinstance(value, Mapping) or not all(isinstance(m, tuple) and len(m) == size for m in value):
        return ring(value)
    lowest = [min(0, *column) for column in zip(*value, strict=True)]
    return ring.from_dict({tuple(map(sub, m, lowest)): c for m, c in value.items()})
