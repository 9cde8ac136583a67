"""q-expansions modulo a power of a prime, straight from the defining sums, and the powers that evidently divide them."""

from fractions import Fraction
from math import floor, isqrt
from typing import Any

from flint import fmpq, fmpz, fmpz_mod_poly_ctx, nmod_poly

from idealtheta.atoms.atom import Atom, Monomial
from idealtheta.atoms.combination import Combination
from idealtheta.bounds import require
from idealtheta.checker.reading import demand
from idealtheta.checker.series import EISENSTEIN_FACTORS, character_values, lambert_constant, series_of, start_of
from idealtheta.fields import cyclotomic
from idealtheta.fields.cyclotomic import Cyclotomic, Number
from idealtheta.progress import Progress
from idealtheta.series.qseries import Exponent

_WORD_BITS = 62
_KINDS = ("q", "eta", "poch", "eisenstein", "theta", "sift", "lambert")


def _multiplicity(p: int, n: fmpz) -> int:
    count = 0
    while n % p == 0:
        n, count = n // p, count + 1
    return count


def valuation(p: int, c: Number) -> int:
    """The highest power of p that divides a number that is not 0. The powers of a root of unity are an integral basis."""
    return min(_multiplicity(p, x.p) - _multiplicity(p, x.q) for _, x in cyclotomic.terms(c))


def is_monic_product(a: Atom) -> bool:
    """Whether the inverse of an atom has whole coefficients too."""
    return a.kind in ("q", "eta", "poch") or (a.kind == "theta" and a.order == 0 and 2 * a.alpha < 1)


def content(monomial: Monomial, p: int, known: dict[Atom, int]) -> int:
    """A power of p that divides a monomial, from the defining series of its atoms and from what is `known`."""
    total = 0
    for a, e in monomial:
        demand(a.kind in _KINDS and not a.form, "a factor is no q-series")
        demand(e > 0 or is_monic_product(a), "the inverse of a factor is not known to be integral")
        if a.kind == "sift":
            total += e * known.get(a, content(a.body, p, {}))
        elif a.kind == "lambert":
            demand(a.is_rational and a.is_modular, "a Lambert series is no rational modular form")
            total += e * min(0, valuation(p, lambert_constant(a) or 1))
        elif a.kind == "theta":
            # The turn of the n-th term is quadratic in n and 0 at n = 0, so three more values decide.
            turns = (a.shift * (Fraction(n * n, 2) + n * a.alpha) + n * a.beta for n in (-1, 1, 2))
            demand(all((2 * turn).denominator == 1 for turn in turns), "a theta series is not rational")
            total -= e * a.order * valuation(p, a.alpha.denominator)
    return total


class ResidueExpander:
    """Series modulo p^exponent, each divided by its `content` and by q to its `start_of`. The steps must be whole."""

    def __init__(self, p: int, exponent: int) -> None:
        require("exponent", exponent * p.bit_length(), "the length of a modulus in bits")
        self._p = p
        self._modulus: int = p**exponent
        self._bodies: dict[Monomial, tuple[int, Any]] = {}
        self._powers: dict[tuple[Atom, int, int], Any] = {}

    def series(self, coefficients: list[Any]) -> Any:
        """From its coefficients."""
        if self._modulus >> _WORD_BITS:
            return fmpz_mod_poly_ctx(self._modulus)(coefficients)
        return nmod_poly(coefficients, self._modulus)

    def residue(self, c: Number, power: int) -> int:
        """Of c/p^power, which must have no p in its denominator."""
        assert not isinstance(c, Cyclotomic), "such a form is expanded exactly"
        x = fmpq(c) / fmpq(self._p) ** power
        return int(x.p) * pow(int(x.q), -1, self._modulus) % self._modulus

    def _require(self, length: int) -> None:
        bits = self._modulus.bit_length()
        require("series_length", length // (1 if bits > _WORD_BITS else 16), "the size of a series")

    def _raised(self, series: Any, exponent: int, step: int, length: int) -> Any:
        """series(q^step)^exponent."""
        terms = -(-length // step)
        series = series.pow_trunc(abs(exponent), terms)
        series = series if exponent > 0 else series.inverse_series_trunc(terms)
        return series if step == 1 or terms == 1 else series.compose(self.series([1]).left_shift(step))

    def eta_quotient(self, r: dict[int, int], length: int) -> Any:
        """∏ (q^d; q^d)_∞^e over the items (d, e)."""
        self._require(length)
        product = self.series([1])
        with Progress(f"checking {length:,} terms") as progress:
            for d, e in r.items():
                progress.update(f"f{d}^{e}")
                euler = self.series([])
                for k in range(-isqrt(length), isqrt(length) + 1):
                    if d * (place := k * (3 * k + 1) // 2) < length:
                        euler[place] = self._modulus - 1 if k % 2 else 1
                product = product.mul_low(self._raised(euler, e, d, length), length)
        return product

    def _divisor_sums(self, chi: list[Any], i: int, psi: list[Any], j: int, length: int) -> list[int]:
        """Σ χ(n)ψ(m) nⁱ mʲ q^(nm)."""
        require("series_length", length, "the size of a series")
        sums = [0] * length
        inner = [int(psi[m % len(psi)]) * pow(m, j, self._modulus) for m in range(length)]
        for n in range(1, length):
            outer = int(chi[n % len(chi)]) * pow(n, i, self._modulus)
            for m in range(1, (length - 1) // n + 1):
                sums[n * m] += outer * inner[m]
        return sums

    def _atom(self, a: Atom, length: int) -> Any:
        """As a series in q to its step."""
        own = content(frozenset({(a, 1)}), self._p, {})
        if a.kind == "sift":
            if self._bodies.get(a.body, (0,))[0] < a.order * length:
                self._bodies[a.body] = a.order * length, self.monomial(a.body, a.order * length)
            first, body = int(a.alpha - start_of(a.body)) % a.order, self._bodies[a.body][1]
            return self.series([body[first + a.order * n] for n in range(length)])
        if a.kind == "lambert":
            chi, psi = (character_values(label)[1] for label in a.name.split())
            sums, factor = self._divisor_sums(chi, a.order, psi, int(a.alpha), length), self._p**-own
            return self.series([self.residue(lambert_constant(a), own), *(factor * x for x in sums[1:])])
        if a.kind == "eisenstein" and not a.shift:
            factor = EISENSTEIN_FACTORS[a.order]
            return self.series([1, *(factor * x for x in self._divisor_sums([1], a.order - 1, [1], 0, length)[1:])])
        coefficients = [0] * length
        for exponent, c in series_of(Combination.of(a), length * a.step).terms():
            coefficients[(exponent - a.valuation) // a.step] = self.residue(c, own)
        return self.series(coefficients)

    def _power(self, a: Atom, e: int, length: int) -> Any:
        if (a, e, length) not in self._powers:
            step = int(a.step) if e == 1 else 1
            base = self._atom(a, -(-length // step)) if e == 1 else self._power(a, 1, length)
            self._powers[a, e, length] = self._raised(base, e, step, length)
        return self._powers[a, e, length]

    def monomial(self, monomial: Monomial, length: int) -> Any:
        """So many terms of a monomial in which only monic products have negative exponents."""
        product = self.eta_quotient({a.dilation: e for a, e in monomial if a.dilation}, length)
        for a, e in monomial:
            if not a.dilation:
                product = product.mul_low(self._power(a, e, length), length)
        return product


def _has_roots_of_unity(monomial: Monomial) -> bool:
    return any(_has_roots_of_unity(a.body) if a.kind == "sift" else (2 * a.shift) % 1 for a, _ in monomial)


def is_divisible(form: Combination, p: int, exponent: int, scale: Exponent, bound: Fraction) -> bool:
    """Whether p^exponent divides the coefficients of a form at scale·τ, up to and with the exponent `bound`."""
    terms = {frozenset((a.rescaled(scale), e) for a, e in monomial): c for monomial, c in form.terms.items()}
    start, least = min(map(start_of, terms)), min(valuation(p, c) + content(m, p, {}) for m, c in terms.items())
    steps = [*(a.step for m in terms for a, _ in m), *(start_of(m) - start for m in terms)]
    demand(all(step % 1 == 0 for step in steps), "the exponents of a form do not step by whole numbers")
    if least >= exponent:
        return True
    if any(isinstance(c, Cyclotomic) or _has_roots_of_unity(m) for m, c in terms.items()):
        series = series_of(Combination(terms), max(1, floor(bound - start) + 1))
        return all(valuation(p, c) >= exponent for _, c in series.terms())
    expander = ResidueExpander(p, exponent - least)
    total = expander.series([])
    for monomial, c in terms.items():
        if (length := floor(bound - start_of(monomial)) + 1) > 0:
            series = expander.monomial(monomial, length) * expander.residue(c, least - content(monomial, p, {}))
            total += series.left_shift(int(start_of(monomial) - start))
    return bool(total.is_zero())
