"""One form for each quotient of elements of the theta ring.

The ring's generators are monic in η, x2, x3 and t3, so it is a free module over the polynomials in the other variables.
Conjugates move a denominator into those polynomials, where lowest terms are unique. Factors of the norms of x2, x3 and t3
are then written as powers of these again, which depends on the lowest terms alone.
"""

from fractions import Fraction
from functools import reduce
from math import gcd, lcm, prod
from typing import TypeAlias

from flint import fmpq_mpoly

from idealtheta.atoms.combination import Combination, Quotient, common_monomial
from idealtheta.bounds import require
from idealtheta.theta import ring
from idealtheta.theta.classes import RingGrade, Setting

Graded: TypeAlias = dict[RingGrade, fmpq_mpoly]

_ROOTS = ((ring.x2, 2), (ring.x3, 2), (ring.t3, 4))
"""Variables, each with the power of it that lies among the free polynomials."""


def _parts(p: fmpq_mpoly, variable: fmpq_mpoly, step: int, count: int) -> list[fmpq_mpoly]:
    """The terms of p, sorted by the residue modulo `count` of their exponent of the variable over `step`."""
    place = ring.RING.gens().index(variable)
    terms = list(p.terms())
    return [ring.RING.from_dict({m: c for m, c in terms if m[place] // step % count == r}) for r in range(count)]


def _product(left: fmpq_mpoly, right: fmpq_mpoly) -> fmpq_mpoly:
    require("expanded_size", len(left) * len(right) // 16, "the size of a quotient in the theta ring")
    return ring.reduced(left * right)


def _freed(denominator: fmpq_mpoly) -> tuple[fmpq_mpoly, fmpq_mpoly]:
    """(c, c·denominator), with the product free of η, x2, x3 and t3."""
    cofactor = ring.ONE
    for variable, step, count in ((ring.x2, 1, 2), (ring.x3, 1, 2), (ring.eta, 1, 3), (ring.t3, 1, 2), (ring.t3, 2, 2)):
        a, b, *rest = _parts(denominator, variable, step, count)
        if a != denominator:
            c = rest[0] if rest else None
            conjugates = a - b if c is None else ring.reduced(a * a + b * b + c * c - a * b - b * c - a * c)
            cofactor, denominator = _product(cofactor, conjugates), _product(denominator, conjugates)
    return cofactor, denominator


def _with_roots_below(numerators: Graded, denominator: fmpq_mpoly) -> tuple[Graded, fmpq_mpoly, fmpq_mpoly]:
    """The same quotient as numerators/(monomial·rest), where the rest shares no factor with the norm of a root."""
    monomial = denominator.term_content()
    denominator = denominator / monomial
    for root, degree in _ROOTS:
        norm, exponent = ring.reduced(root**degree), 0
        while not (common := denominator.gcd(norm)).is_constant():
            numerators = {grade: p * (norm / common) for grade, p in numerators.items()}
            denominator, exponent = denominator / common, exponent + degree
        while exponent:
            divided = {grade: divmod(ring.reduced(p * root ** (degree - 1)), norm) for grade, p in numerators.items()}
            if any(remainder for _, remainder in divided.values()):
                break
            numerators, exponent = {grade: quotient for grade, (quotient, _) in divided.items()}, exponent - 1
        monomial *= root**exponent
    return numerators, monomial, denominator


def _in_atoms(parts: Graded, setting: Setting, power: int = 1) -> Combination:
    """The sum of the grades, with each root of unity raised to a power."""
    return Combination.sum(setting.in_atoms(p, (outside, turn * power % 1)) for (outside, turn), p in parts.items())


def lowest_terms(value: Quotient, setting: Setting) -> Quotient | None:
    """The one form of a quotient; None if its denominator adds different powers of q, of exp(iz) or of a symbol."""
    above, below = value.numerator, value.denominator()
    lowest = common_monomial([*above.terms, *below.terms])
    negative = frozenset((a, e) for a, e in lowest if e < 0 and not a.is_grade)
    above, below = above.scaled(1, negative, -1), below.scaled(1, negative, -1)
    if not (numerators := setting.remainders(above)):
        return Quotient(Combination({}))
    denominators = setting.remainders(below)
    (outside, turn), denominator = next(iter(denominators.items()))
    if any(other != outside for other, _ in denominators):
        return None
    if len(denominators) > 1:
        n = lcm(*(turn.denominator for _, turn in denominators))
        conjugates = (_in_atoms(denominators, setting, k) for k in range(2, n) if gcd(k, n) == 1)
        others = prod(conjugates, start=Combination.constant(1))
        return lowest_terms(Quotient(above * others, {below * others: 1}), setting)
    cofactor, denominator = _freed(denominator)
    numerators = {grade: _product(p, cofactor) for grade, p in numerators.items()}
    common = reduce(fmpq_mpoly.gcd, numerators.values(), denominator)
    common *= (denominator / common).leading_coefficient()
    numerators = {grade: p / common for grade, p in numerators.items()}
    numerators, monomial, rest = _with_roots_below(numerators, denominator / common)
    unit = setting.in_atoms(monomial, (outside, Fraction(turn)))
    return Quotient(_in_atoms(numerators, setting) * unit**-1) * Quotient(setting.in_atoms(rest)) ** -1
