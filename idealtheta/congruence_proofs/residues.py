"""The q-expansion of a quotient of polynomials in the atoms, computed modulo an integer from the start."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass
from fractions import Fraction
from functools import lru_cache
from math import ceil, gcd, isqrt, lcm, prod
from operator import add

from flint import fmpq, fmpz_poly

from idealtheta.atoms.atom import Atom, Monomial
from idealtheta.atoms.combination import Combination, Quotient
from idealtheta.atoms.expansion import expand_quotient, lowest_exponent, start_of
from idealtheta.atoms.grades import Q
from idealtheta.bounds import require
from idealtheta.congruence_proofs.rings import ResidueRing, ResidueSeries, require_length
from idealtheta.errors import UnsupportedError
from idealtheta.families.dissections import Opaque, Sift
from idealtheta.families.eisenstein import Eisenstein
from idealtheta.families.eta import Eta
from idealtheta.families.lambert import Lambert
from idealtheta.families.products import Pochhammer, canonical_products
from idealtheta.families.theta_series import Theta
from idealtheta.fields.cyclotomic import Cyclotomic, Number
from idealtheta.fields.integers import residue_of
from idealtheta.progress import Progress
from idealtheta.series.qseries import Exponent, common_step

_POWERS_KEPT = 128


class _OnlyExactError(Exception):
    """The denominators of a series are not known beforehand, so it has to be expanded exactly."""


def as_rational(c: Number) -> fmpq:
    """A coefficient, which must be rational."""
    if isinstance(c, Cyclotomic):
        raise UnsupportedError(f"the series must have rational coefficients, and {c} is not one")
    return fmpq(c)


def _shared_part(n: int, modulus: int) -> int:
    """The largest divisor of n whose primes all divide the modulus."""
    return gcd(n, pow(modulus, n.bit_length(), n))


def _denominator(a: Atom) -> int:
    """A number that makes all coefficients of an atom whole."""
    if isinstance(a, Opaque):
        return 1  # `_Expander.quotient` refuses a body with denominators
    if not (isinstance(a, Eta | Eisenstein | Lambert | Theta | Sift | Pochhammer) and a.is_series and a.is_rational):
        raise _OnlyExactError
    if isinstance(a, Sift):
        return _monomial_denominator(a.body)
    if isinstance(a, Lambert):
        return int(as_rational(a.constant).q)
    return int(a.alpha.denominator**a.order) if isinstance(a, Theta) else 1


def _monomial_denominator(monomial: Monomial) -> int:
    denominators = [(_denominator(a), e) for a, e in monomial if a is not Q]
    if any(d > 1 and e < 0 for d, e in denominators):
        raise _OnlyExactError
    return int(prod(d**e for d, e in denominators if e > 0))


def _weights(p: Combination) -> dict[Monomial, fmpq]:
    """The coefficients of the terms, once each atom is multiplied by its `_denominator`."""
    if any(isinstance(c, Cyclotomic) for c in p.terms.values()):
        raise _OnlyExactError
    return {monomial: as_rational(c) / _monomial_denominator(monomial) for monomial, c in p.terms.items()}


def start_of_quotient(value: Quotient) -> Exponent:
    """Where its series is expected to start."""
    return start_of(value.numerator) - sum(e * start_of(factor) for factor, e in value.factors.items())


def _step(value: Quotient) -> Exponent:
    """A step of which the exponents of the series differ by whole multiples."""
    starts = [list(map(lowest_exponent, p.terms)) for p in (value.numerator, *value.factors)]
    gaps = (x - exponents[0] for exponents in starts for x in exponents)
    return common_step(*gaps, *(a.step for a in value.atoms() if a is not Q)) or 1


def density(atoms: Iterable[Atom]) -> Exponent:
    """How many terms the longest series takes, here or under a dissection, for each power of q."""

    def of_atom(a: Atom) -> Exponent:
        if not isinstance(a, Sift | Opaque):
            return 1 / Fraction(a.step)
        inner = dict(a.body) if isinstance(a, Sift) else a.body.atoms()
        return Fraction(a.order, a.scale) * density(inner)

    return max((of_atom(a) for a in atoms if not a.is_grade), default=1)


def _convolution(first: list[int], second: list[int]) -> list[int]:
    """The sums Σ first[n]·second[m] over nm = k, for n, m ≥ 1, by Dirichlet's hyperbola."""
    length = len(first)
    sums = [0] * length
    for n in range(1, isqrt(length - 1) + 1):
        for x, others, m in ((first[n], second, n), (second[n], first, n + 1)):
            if x:
                sums[n * m :: n] = map(add, sums[n * m :: n], map(x.__mul__, others[m : length // n + 1]))
    return sums


class _Expander:
    """Series in q^step that start at the `lowest_exponent`. Each atom stands for itself times its `_denominator`."""

    def __init__(self, ring: ResidueRing) -> None:
        self._ring = ring
        self._bodies: dict[Monomial, tuple[int, ResidueSeries]] = {}
        self._atom_power = lru_cache(_POWERS_KEPT)(self._new_atom_power)

    def _lambert(self, a: Lambert, length: int) -> ResidueSeries:
        require("series_length", length, "the length of a series")
        modulus, sides = self._ring.modulus, []
        for chi, power in zip(a.characters, a.powers, strict=True):
            period = range(min(length, lcm(chi.conductor, modulus if power else 1)))
            signs = [0 if k is None else -1 if k else 1 for k in chi.logarithms]
            values = [signs[n % chi.conductor] * pow(n, power, modulus) for n in period]
            sides.append((values * (length // len(values) + 1))[:length])
        constant = as_rational(a.constant)
        return self._ring(fmpz_poly(_convolution(*sides)) * constant.q + constant.p)

    def _eisenstein(self, a: Eisenstein, length: int) -> ResidueSeries:
        divisor_sums = Lambert.of(a.order - 1, name="1.1 1.1")  # its constant has the numerator ±1
        return self._lambert(divisor_sums, length) * int(as_rational(divisor_sums.constant).p)

    def _sift(self, a: Sift, length: int) -> ResidueSeries:
        first = int(Fraction(a.valuation * a.order, a.scale) - lowest_exponent(a.body))
        needed = first + a.order * (length - 1) + 1
        if self._bodies.get(a.body, (0,))[0] < needed:
            whole_laps = needed + a.order - first - 1  # the other residues may be asked for next
            self._bodies[a.body] = whole_laps, self.monomial(a.body, 1, whole_laps)
        body = self._bodies[a.body][1]
        return self._ring([body[k] for k in range(first, needed, a.order)])

    def _opaque(self, a: Opaque, length: int) -> ResidueSeries:
        _weights(a.body.numerator)
        start, needed = start_of_quotient(a.body), a.order * length
        if start < 0 or start % 1 or _step(a.body) % 1:
            raise _OnlyExactError
        body = self.quotient(a.body, 1, needed).left_shift(int(min(start, needed)))
        return self._ring([body[k] for k in range(int(a.alpha), needed, a.order)])

    def _atom(self, a: Atom, length: int) -> ResidueSeries:
        """In q to its own step."""
        if isinstance(a, Sift):
            return self._sift(a, length)
        if isinstance(a, Opaque):
            return self._opaque(a, length)
        if isinstance(a, Lambert):
            return self._lambert(a, length)
        if isinstance(a, Eisenstein) and not a.shift:
            return self._eisenstein(a, length)
        series = a.series(a.valuation + length * a.step) * _denominator(a)
        return self._ring(series.on_grid(a.valuation, a.step, 1)[0].numer())

    def _power(self, series: ResidueSeries, exponent: int, length: int) -> ResidueSeries:
        if exponent < 0 and gcd(int(series[0]), self._ring.modulus) > 1:
            raise _OnlyExactError
        return self._ring.power(series, exponent, length)

    def _new_atom_power(self, a: Atom, exponent: int, length: int) -> ResidueSeries:
        if exponent == 1:
            return self._atom(a, length)
        return self._power(self._atom_power(a, 1, length), exponent, length)

    def monomial(self, monomial: Monomial, step: Exponent, length: int) -> ResidueSeries:
        """One monomial."""
        require_length(length, self._ring.modulus)
        etas = {a: e for a, e in monomial if isinstance(a, Eta) and not a.shift}
        factors = [self._ring.eta_quotient(tuple(sorted((a.step // step, e) for a, e in etas.items())), length)]
        for a, e in monomial:
            if a is not Q and a not in etas:
                stride = a.step // step
                short = -(-length // stride)
                factors.append(self._ring.inflated(self._atom_power(a, e, short), stride, length))
        return self._ring.product(factors, length)

    def polynomial(self, p: Combination, step: Exponent, length: int) -> ResidueSeries:
        """A polynomial, from the least start of its terms on."""
        total, start, modulus = self._ring([]), start_of(p), self._ring.modulus
        for monomial, weight in _weights(p).items():
            if gcd(int(weight.q), modulus) > 1:
                raise _OnlyExactError
            c = residue_of(weight, modulus)
            delay = min(length, (lowest_exponent(monomial) - start) // step)
            # A term that does not count is still expanded to its first place, which refuses a divisor that is no unit.
            series = self.monomial(monomial, step, max(1, length - delay) if c else 1)
            total += series.left_shift(delay).truncate(length) * c
        return total

    def quotient(self, value: Quotient, step: Exponent, length: int) -> ResidueSeries:
        """A quotient whose divisors begin with units."""
        parts = [(value.numerator, 1), *((factor, -e) for factor, e in value.factors.items())]
        return self._ring.product((self._power(self.polynomial(p, step, length), e, length) for p, e in parts), length)


@dataclass(frozen=True)
class Residues:
    """q^start·series(q^step)/denominator, where the series is known modulo `modulus`·`denominator`."""

    start: Exponent
    step: Exponent
    series: ResidueSeries
    denominator: int

    def first_failure(self) -> tuple[Exponent, Fraction] | None:
        """The exponent of the first coefficient that the modulus does not divide, and a number congruent to that."""
        if self.series.is_zero():
            return None
        k = self.series.length() - 1 - self.series.reverse().degree()
        return self.start + k * self.step, Fraction(int(self.series[k]), self.denominator)


def expand_modulo(value: Quotient, modulus: int, precision: Exponent) -> Residues | None:
    """A series up to O(q^precision) and modulo an integer above 1; None if only its exact expansion can give that."""
    try:
        denominator = _shared_part(lcm(*(int(c.q) for c in _weights(value.numerator).values())), modulus)
        for factor in value.factors:
            _weights(factor)
        start, step = start_of_quotient(value), _step(value)
        length = ceil(Fraction(precision - start) / step)
        with Progress(f"expanding modulo {modulus}") as progress:
            ring = ResidueRing(modulus * denominator, progress)
            whole = Quotient(value.numerator.scaled(denominator), value.factors)
            series = _Expander(ring).quotient(whole, step, max(1, length))
        return Residues(start, step, series.truncate(max(0, length)), denominator)
    except _OnlyExactError:
        return None


def residues(value: Quotient, modulus: int, length: int) -> ResidueSeries | None:
    """The coefficients of q⁰ … q^(length−1) modulo a positive integer, as `int(result[k])`.

    The result is None if the denominator of one of them is not prime to the modulus.
    """
    if all(a.is_series for a in value.atoms()):
        value = Quotient(canonical_products(value.numerator), value.factors)
    found = expand_modulo(value, modulus, length) if modulus > 1 else None
    if found is None or found.start % 1 or found.step % 1:
        exact = list(map(as_rational, expand_quotient(value, length)[0:length]))
        if any(gcd(int(c.q), modulus) > 1 for c in exact):
            return None
        return [residue_of(c, modulus) for c in exact]
    start, series = int(min(found.start, length)), found.series
    series = ResidueRing(int(series.modulus())).inflated(series, int(found.step), length - start)
    series = series.left_shift(start) if start >= 0 else series.right_shift(-start)
    if found.denominator == 1:
        return series
    pairs = [divmod(int(series[k]), found.denominator) for k in range(length)]
    return None if any(rest for _, rest in pairs) else [whole for whole, _ in pairs]
