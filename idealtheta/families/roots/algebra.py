"""Arithmetic with the atoms of the kind `root`, which a product does not combine by itself."""

from collections.abc import Callable
from fractions import Fraction
from functools import lru_cache
from math import floor, lcm

from flint import acb, arb, fmpq

from idealtheta.atoms.atom import Atom, Monomial
from idealtheta.atoms.combination import ONE, Combination
from idealtheta.atoms.points import HALF
from idealtheta.bounds import allowance, require
from idealtheta.families.elementary import Symbol
from idealtheta.fields.cyclotomic import Cyclotomic, fraction, root_of_unity, square_root, to_acb
from idealtheta.precision import working_precision

_PI = Symbol.of(name="pi")
_LARGEST_SQUARE = 100  # up to here, the square root of a whole number is written in roots of unity
_BITS = (64, 1024)


def is_root(a: Atom) -> bool:
    """Whether an atom is a root."""
    return a.kind == "root"


def roots_in(p: Combination) -> list[Atom]:
    """The roots among the atoms of p, the most deeply nested first."""
    return sorted((a for a in p.atoms() if is_root(a)), key=lambda a: (-depth(a), a.sort_key()))


@lru_cache(maxsize=4096)
def depth(a: Atom) -> int:
    """How many roots an atom nests, itself included."""
    return 1 + max(map(depth, a.body.atoms()), default=0) if is_root(a) else 0


@lru_cache(maxsize=4096)
def is_constant(a: Atom) -> bool:
    """Whether an atom is π or a root of a number. Each such is positive."""
    return a is _PI or (is_root(a) and all(map(is_constant, a.body.atoms())))


def is_real(p: Combination) -> bool:
    """Whether the coefficients and the atoms of p show that it is real for small q > 0."""
    if any(isinstance(c, Cyclotomic) and c != c.conjugate() for c in p.terms.values()):
        return False
    return all(is_real(a.body) if is_root(a) else _has_real_series(a) for a in p.atoms())


def _has_real_series(a: Atom) -> bool:
    if a.kind == "theta" and not (a.alpha or a.shift or a.order):
        return True
    if a.kind == "wp":
        return not a.form and not a.order and (not a.alpha or not a.beta or a.alpha == a.beta == HALF)
    return a is _PI or (a.kind in ("q", "eta", "theta", "eisenstein", "poch", "lambert") and a.is_rational)


def _interval(constant: Combination) -> acb:
    total = acb(0)
    for monomial, c in constant.terms.items():
        term = to_acb(c)
        for a, e in monomial:
            term *= (arb.pi() if a is _PI else _interval(a.body).real.root(a.order)) ** e
        total += term
    return total


def shown_of(constant: Combination, test: Callable[[acb], bool]) -> bool:
    """Whether an interval that holds a polynomial in π and roots of numbers passes a test."""
    for bits in _BITS:
        with working_precision(bits):
            if (x := _interval(constant)).is_finite() and test(x):
                return True
    return False


def is_positive_number(p: Combination) -> bool:
    """Whether p is shown to be a positive constant."""
    return all(map(is_constant, p.atoms())) and is_real(p) and shown_of(p, lambda x: x.real > 0)


def exponent_of(radicand: Combination, monomial: Monomial) -> Fraction:
    """The power of a radicand that its roots in a monomial make together."""
    return sum((Fraction(e, a.order) for a, e in monomial if is_root(a) and a.body == radicand), Fraction(0))


def _power(root: Atom, e: Fraction) -> Combination:
    """The radicand of a root to the power e, with as much as possible outside the root."""
    radicand: Combination = root.body
    whole = floor(e) if e > 0 or len(radicand.terms) == 1 else 0
    outside, rest = radicand**whole, e - whole
    number = radicand.terms.get(ONE) if len(radicand.terms) == 1 else None
    if rest >= HALF and isinstance(number, int | fmpq) and fmpq(number).q == 1 and number <= _LARGEST_SQUARE:
        outside, rest = outside.scaled(square_root(fraction(number))), rest - HALF
    require("exponent", rest.denominator, "the order of a root")
    return outside * Combination.of(root.replaced(order=rest.denominator), rest.numerator) if rest else outside


def _merged(p: Combination, root: Atom, *, clear: bool) -> Combination:
    """p with one root at most of this radicand in each term; to `clear` is to divide by the least power of it."""
    by_exponent: dict[Fraction, list[Combination]] = {}
    for roots, part in p.grouped(lambda a: is_root(a) and a.body == root.body).items():
        by_exponent.setdefault(exponent_of(root.body, roots), []).append(part)
    least = min(by_exponent, default=0) if clear else 0
    return Combination.sum(Combination.sum(terms) * _power(root, e - least) for e, terms in by_exponent.items())


def _each_merged(p: Combination, wanted: Callable[[Atom], bool], *, clear: bool) -> Combination:
    done: set[Combination] = set()
    while root := next((a for a in roots_in(p) if a.body not in done and wanted(a)), None):
        p = _merged(p, root, clear=clear)
        done.add(root.body)
    return p


def with_numbers_merged(p: Combination) -> Combination:
    """The same function, with the roots of each number multiplied out."""
    return _each_merged(p, is_constant, clear=False)


def merged(p: Combination) -> Combination:
    """The same function, with the roots of each radicand multiplied out."""
    return _each_merged(p, lambda _: True, clear=False)


def reduced(p: Combination) -> Combination:
    """p over a product of powers of its radicands, which leaves each of them with exponents in [0, 1) only."""
    return _each_merged(p, lambda _: True, clear=True)


def replaced(p: Combination, radicand: Combination, power: Callable[[Fraction], Combination]) -> Combination:
    """p with `power(1/n)`, a single term, for each n-th root of the radicand."""
    return p.substituted(lambda a: power(Fraction(1, a.order)) if is_root(a) and a.body == radicand else None)


def order_in(p: Combination, radicand: Combination) -> int:
    """The least n for which p is a polynomial in the n-th root of a radicand."""
    return lcm(*(exponent_of(radicand, monomial).denominator for monomial in p.terms))


def conjugates(p: Combination, radicand: Combination, count: int) -> list[Combination]:
    """p, and what it becomes if its root of the radicand is turned by each other root of unity of the order `count`."""
    require("expanded_size", count**2 * len(p.terms), "the work for a norm")
    n = order_in(p, radicand)
    terms = [(monomial, c, exponent_of(radicand, monomial) * n / count) for monomial, c in p.terms.items()]
    return [Combination({m: c * root_of_unity(k * turn % 1) for m, c, turn in terms}) for k in range(count)]


def norm(factors: list[Combination]) -> Combination:
    """The product of some conjugates, `reduced`."""
    total = factors[0]
    with allowance("the work for a norm"):
        for factor in factors[1:]:
            total = reduced(total * factor)
    return total
