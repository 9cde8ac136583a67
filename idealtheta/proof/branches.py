"""How far the roots that are principal for small q > 0 stay principal, which is the `domain` of a proof."""

from collections.abc import Callable, Iterable
from contextlib import suppress
from fractions import Fraction
from itertools import product
from typing import Any

from flint import fmpq_poly

from idealtheta.atoms.atom import Atom, Monomial
from idealtheta.atoms.combination import Combination, times
from idealtheta.atoms.points import HALF
from idealtheta.errors import UnsupportedError
from idealtheta.families.roots import algebra
from idealtheta.families.roots.series import leading_term
from idealtheta.fields.cyclotomic import Cyclotomic
from idealtheta.precision import working_precision
from idealtheta.series.qseries import common_step

_HIGHEST_DEGREE = 200
_MOST_TERMS_IN_A_NORM = 60


def _is_a_positive_sum(a: Atom) -> bool:
    """Whether it is E4, or the Borweins' a(q) times η: a series with positive coefficients, up to a product."""
    if a.kind == "theta":
        return (a.order, a.alpha, a.beta, a.shift) == (1, Fraction(1, 6), HALF, 0)
    return a.kind == "eisenstein" and (a.order, a.shift) == (4, 0)


def _sign(term: Combination) -> int:
    """The sign for small q of a real term; 0 if it is not known."""
    first = leading_term(term)
    return next((sign for sign in (1, -1) if first and algebra.is_positive_number(first.coefficient.scaled(sign))), 0)


def _in_one_monomial(p: Combination) -> tuple[Monomial, fmpq_poly] | None:
    """(T, f) such that p is a monomial times f(T), for a polynomial f over the rationals."""
    coefficients = {monomial: c for monomial, c in p.terms.items() if not isinstance(c, Cyclotomic)}
    if len(coefficients) < len(p.terms):
        return None
    first, second, *_ = p.terms
    direction = times(second, first, -1)
    a, e = next(iter(direction))
    places = {m: Fraction(dict(times(m, first, -1)).get(a, 0), e) for m in p.terms}
    if any(times(m, first, -1) != frozenset((b, k * x) for b, k in direction if x) for m, x in places.items()):
        return None
    step, least = common_step(*places.values()), min(places.values())
    degrees = {int((x - least) / step): coefficients[m] for m, x in places.items()}
    if max(degrees) > _HIGHEST_DEGREE:
        return None
    exponents = ((b, Fraction(k * step)) for b, k in direction)
    variable = frozenset((b, int(k) if k.denominator == 1 else k) for b, k in exponents)
    return variable, fmpq_poly([degrees.get(k, 0) for k in range(max(degrees) + 1)])


def _has_no_root_of_sign(f: fmpq_poly, sign: int) -> bool:
    with working_precision(64):
        roots: list[Any] = f.numer().complex_roots()
        return all(not x.imag.contains(0) or x.real * sign < 0 for x, _ in roots)


def _at(f: fmpq_poly, variable: Monomial) -> Combination:
    return Combination.collect((times(frozenset(), variable, k), c) for k, c in enumerate(f.coeffs()))


class Signs:
    """Shows that functions of q have no zeros. `is_eta_quotient` says whether a polynomial is proved to be one."""

    def __init__(self, is_eta_quotient: Callable[[Combination], object]) -> None:
        self._is_eta_quotient = is_eta_quotient
        self._without_zeros: set[Combination] = set()

    def is_product(self, p: Combination) -> bool:
        """Whether p is real for 0 < q < 1, and has neither a zero nor a pole in the upper half plane."""
        if len(p.terms) == 1 and algebra.is_real(p) and all(map(self._is_product_atom, p.atoms())):
            return True
        return bool(self._is_eta_quotient(p))

    def _is_product_atom(self, a: Atom) -> bool:
        return algebra.is_constant(a) or (self.is_product(a.body) if a.kind == "root" else a.is_product)

    def _atom_keeps_sign(self, a: Atom) -> bool:
        if a.kind == "root" and not algebra.is_constant(a):
            return self.keeps_sign(a.body)
        return _is_a_positive_sum(a) or self.is_product(Combination.of(a))

    def keeps_sign(self, p: Combination) -> bool:
        """Whether p is shown to be real and finite, with no zero, for all 0 < q < 1."""
        if p in self._without_zeros or self.is_product(p):
            return True
        if not (p and algebra.is_real(p) and all(map(self._atom_keeps_sign, p.atoms()))):
            return False
        if {_sign(Combination({monomial: c})) for monomial, c in p.terms.items()} in ({1}, {-1}):
            return True
        return len(p.terms) > 1 and (self._by_factors(p) or self._by_norm(p))

    def _is_finite(self, p: Combination) -> bool:
        """Whether p is shown to have no pole for 0 < q < 1, whichever branches its roots take."""
        return all(
            self._atom_keeps_sign(a) or (e > 0 and (self._is_finite(a.body) if a.kind == "root" else a.is_modular))
            for a, e in set().union(*p.terms)
        )

    def learn(self, radicand: Combination, zero: Combination) -> None:
        """A radicand has no zero if a polynomial that is identically zero would have none where the radicand vanishes."""
        exponents = {monomial: algebra.exponent_of(radicand, monomial) for monomial in zero.terms}
        rest = Combination({monomial: c for monomial, c in zero.terms.items() if not exponents[monomial]})
        if not rest or min(exponents.values()) < 0 or not max(exponents.values()) or not algebra.is_real(radicand):
            return
        if self._is_finite(zero) and self.keeps_sign(_monic(rest)):
            self._without_zeros.add(radicand)

    def _by_factors(self, p: Combination) -> bool:
        """Each factor of a polynomial in a monomial has no root of that monomial's sign, or is itself a product."""
        if (found := _in_one_monomial(p)) is None:
            return False
        variable, f = found
        sign = _sign(Combination({variable: 1}))
        return bool(sign) and all(
            _has_no_root_of_sign(factor, sign) or self._is_eta_quotient(_monic(_at(factor, variable)))
            for factor, _ in f.factor()[1]
        )

    def _by_norm(self, p: Combination) -> bool:
        """A + B·√C has no zero where A² − B²·C has none."""
        roots = [a for a in algebra.roots_in(p) if not algebra.is_constant(a)]
        if not roots or len(p.terms) > _MOST_TERMS_IN_A_NORM or algebra.order_in(p, roots[0].body) % 2:
            return False
        return self.keeps_sign(_monic(algebra.norm(algebra.conjugates(p, roots[0].body, 2))))


def _monic(p: Combination) -> Combination:
    """p over its first coefficient, where that is a single term."""
    first = leading_term(p)
    if first is None or len(first.coefficient.terms) > 1:
        return p
    return algebra.with_numbers_merged(p * first.coefficient**-1)


def domain_of(
    radicands: Iterable[Combination], zeros: list[Combination], is_eta_quotient: Callable[[Combination], object]
) -> str:
    """Where some polynomials that are `zeros` as series vanish, if their roots are of products of these factors."""
    signs, factors = Signs(is_eta_quotient), dict.fromkeys(radicands)
    with suppress(UnsupportedError):
        if all(map(signs.is_product, factors)):
            return "upper half plane"
        doubtful = [factor for factor in factors if not signs.keeps_sign(factor)]
        for factor, zero in product(doubtful, zeros):
            signs.learn(factor, zero)
        if all(map(signs.keeps_sign, doubtful)):
            return "0 < q < 1"
    return "small q"
