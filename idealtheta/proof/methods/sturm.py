"""The verdict on lhs = rhs (mod u): every coefficient of lhs − rhs is u times a rational whose denominator is prime to u."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass
from fractions import Fraction
from math import gcd

from idealtheta.atoms.combination import Combination, Quotient
from idealtheta.atoms.expansion import divides_by_zeros, expand_quotient, finest_step, has_series
from idealtheta.atoms.transformation import depth_lowered
from idealtheta.congruence_proofs.divisibility import Divisibility, DivisibleForm
from idealtheta.congruence_proofs.primes import AtPrime, at_primes
from idealtheta.congruence_proofs.residues import as_rational, density, expand_modulo, start_of_quotient
from idealtheta.congruence_proofs.sturm import NotDivisibleError, OrbitCheck
from idealtheta.errors import InvalidInputError, LimitError, UnsupportedError
from idealtheta.families.dissections import Opaque
from idealtheta.families.formal_sums import FormalSum
from idealtheta.fields.cyclotomic import Number, rational
from idealtheta.proof.lemmas import Lemma, NotZeroError, Prove
from idealtheta.proof.reasons import Method
from idealtheta.proof.witness import Coefficient
from idealtheta.series.qseries import Exponent

_GLANCE = 64
_GLANCE_LENGTH = 2000
_SEARCH = 4096
_SEARCH_LENGTH = 40_000  # terms of the series under a dissection
_SEARCH_RESIDUES = 1_500_000  # the same modulo a number
_EXACT_WITNESS = 20_000


@dataclass(eq=False)
class ByCongruence:
    """A goal only: the polynomial is the numerator of a series that the modulus divides, as shown at each of its `primes`.

    `zeros` shows that E2 drops out of each form there, or, where `primes` is None, that the polynomial is zero outright.
    """

    polynomial: Combination
    modulus: int
    primes: tuple[AtPrime, ...] | None
    zeros: dict[Combination, Lemma | None]

    @property
    def method(self) -> Method:
        """Sturm's theorem, if the proof has a finite check."""
        if any(finite_checks(self)):
            return Method("Sturm", "by Sturm's theorem")
        return (
            Method("integrality", "term by term") if self.primes is not None else Method("equality", "as an equation")
        )

    def premises(self) -> list[Lemma | None]:
        """The lemmas of `zeros`."""
        return list(self.zeros.values())


@dataclass(frozen=True)
class IndivisibleCoefficient(Coefficient):
    """The first coefficient of a q-series that the modulus does not divide.

    Unless it `is_exact`, the value is only congruent to the coefficient, which lies too far out to be computed.
    """

    value: Number
    modulus: int
    is_exact: bool = True

    def remark(self) -> str:
        """What the coefficient is modulo the modulus."""
        c = as_rational(self.value)
        if gcd(int(c.q), self.modulus) > 1:
            return f"whose denominator is not prime to {self.modulus}"
        return f"which is {int(c.p) * pow(int(c.q), -1, self.modulus) % self.modulus} modulo {self.modulus}"

    def __str__(self) -> str:
        return f"{super().__str__()}{'' if self.is_exact else f' + {self.modulus}*k'}, {self.remark()}"

    def record(self) -> dict[str, object]:
        """For JSON."""
        return {**super().record(), "modulus": self.modulus, **({} if self.is_exact else {"exact": False})}


def _exact_residue(value: Quotient, modulus: int, precision: Exponent) -> IndivisibleCoefficient | None:
    for exponent, c in expand_quotient(value, precision).terms():
        if gcd(int((as_rational(c) / modulus).q), modulus) > 1:
            return IndivisibleCoefficient(exponent, c, modulus)
    return None


def _witness(value: Quotient, modulus: int, exponent: Exponent, residue: Fraction) -> IndivisibleCoefficient:
    """With the coefficient itself, where that is cheap."""
    terms_a_power = density(value.atoms())
    if (exponent - start_of_quotient(value) + 1) * terms_a_power <= _EXACT_WITNESS:
        with suppress(LimitError):
            series = expand_quotient(value, exponent + 1 / Fraction(terms_a_power))
            return IndivisibleCoefficient(exponent, series.coefficient(exponent), modulus)
    return IndivisibleCoefficient(exponent, rational(residue), modulus, is_exact=False)


def _first_residue(
    value: Quotient, modulus: int, span: Exponent, exact_span: Exponent
) -> IndivisibleCoefficient | None:
    """The first coefficient that is not divisible, within a span from the start; a shorter one if it takes exact series."""
    start, reach = start_of_quotient(value), min(exact_span, 4 * finest_step(value.numerator))
    with suppress(LimitError):
        while True:
            residues = expand_modulo(value, modulus, start + reach) if modulus > 1 else None
            if residues is None:
                span = exact_span
                if found := _exact_residue(value, modulus, start + min(reach, span)):
                    return found
            elif failure := residues.first_failure():
                return _witness(value, modulus, *failure)
            if reach >= span:
                break
            reach = min(4 * reach, span)
    return None


def _by_sturm(value: Quotient, modulus: int, prove: Prove) -> ByCongruence:
    primes = tuple(at_primes(value, modulus))
    try:
        forms = (form.part.polynomial for at_prime in primes for form in at_prime.forms())
        return ByCongruence(value.numerator, modulus, primes, {p: prove(depth_lowered(p)) for p in forms})
    except NotZeroError:
        raise UnsupportedError("Sturm's theorem does not apply: a part is only quasimodular") from None


def congruent(value: Quotient, modulus: int, prove: Prove) -> ByCongruence | IndivisibleCoefficient:
    """A proof that the modulus divides a series, or the first coefficient that it does not; else `UnsupportedError`."""
    if not has_series(value.atoms()):
        raise InvalidInputError("a congruence is between series in q alone")
    step = finest_step(value.numerator)

    def span_of(terms: int, length: int) -> Exponent:
        return step * min(terms, 1 + length // max(1, step * density(value.atoms())))

    glance = span_of(_GLANCE, _GLANCE_LENGTH)
    if found := _first_residue(value, modulus, glance, glance):
        return found
    poles = value.factors or divides_by_zeros(value.numerator)
    is_dear = any(isinstance(a, Opaque | FormalSum) for a in value.atoms())
    exact_span = span_of(_SEARCH, _GLANCE_LENGTH if poles or is_dear else _SEARCH_LENGTH)
    span = span_of(_SEARCH, _SEARCH_LENGTH if is_dear else _SEARCH_RESIDUES)
    try:
        return _by_sturm(value, modulus, prove)
    except NotDivisibleError as failure:
        span, exact_span = (max(x, failure.span + step) for x in (span, exact_span))
        trouble = UnsupportedError(
            "no coefficient was found to fail, but Sturm's theorem does not apply: the terms could not be brought to one "
            "weight and one power of q modulo this number, and the parts are not congruent to 0 one by one"
        )
    except UnsupportedError as error:
        trouble = error
    if found := _first_residue(value, modulus, span, exact_span):
        return found
    if isinstance(trouble, LimitError):
        raise trouble
    try:
        return ByCongruence(value.numerator, modulus, None, {value.numerator: prove(value.numerator)})
    except (NotZeroError, UnsupportedError):
        raise trouble from None


def finite_checks(lemma: ByCongruence) -> Iterator[tuple[int, OrbitCheck | DivisibleForm]]:
    """Each use of Sturm's theorem in a proof, with its prime."""

    def below(proof: OrbitCheck | Divisibility) -> Iterator[OrbitCheck | DivisibleForm]:
        if isinstance(proof, OrbitCheck):
            yield proof
        else:
            yield from (check for inner in proof.contents.values() for check in below(inner))
            yield from proof.forms

    for at_prime in lemma.primes or ():
        for proof in (*at_prime.divisors, at_prime.numerator):
            yield from ((at_prime.prime, check) for check in below(proof))


def summary(lemmas: list[ByCongruence]) -> str:
    """The proof of a congruence in one line."""
    reaches = []
    for check in (check for lemma in lemmas for _, check in finite_checks(lemma)):
        if isinstance(check, OrbitCheck):
            orbit = ", ".join(map(str, check.dissection.orbit))
            count = max(0, (check.last_index - min(check.dissection.orbit)) // check.dissection.m + 1)
            reaches.append(f"Gamma0({check.level}) (orbit {{{orbit}}}, n < {count})")
        else:
            reaches.append(f"{check.part.group} (weight {check.part.weight}, bound {check.part.bound})")
    if reaches:
        return f"by Sturm's theorem on {' and '.join(dict.fromkeys(reaches))}"
    if any(lemma.primes is None for lemma in lemmas):
        return "the sides are equal"
    return "term by term, from the integrality of the factors and (1 - x)^p = 1 - x^p modulo p"
