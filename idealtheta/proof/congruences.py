"""The verdict on lhs = rhs (mod u): every coefficient of lhs − rhs is u times a rational whose denominator is prime to u."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from contextlib import suppress
from dataclasses import dataclass
from math import gcd
from typing import TYPE_CHECKING, Any

from flint import fmpq, fmpz

from idealtheta.bounds import current_limits
from idealtheta.dissection.divisibility import Divisibility, Form, divisibility, is_invertible
from idealtheta.dissection.sturm import NotDivisibleError, OrbitCheck, valuation
from idealtheta.errors import InvalidInputError, LimitError, UnsupportedError
from idealtheta.fields.cyclotomic import Cyclotomic
from idealtheta.functions.atoms import Atom
from idealtheta.functions.combination import Combination, Quotient, common_monomial
from idealtheta.functions.products import canonical_products
from idealtheta.modular.expansion import expand_quotient, finest_step, has_series, start_of
from idealtheta.modular.transformation import depth_lowered
from idealtheta.proof.lemmas import ByCongruence, Lemma, NotZeroError
from idealtheta.proof.witness import Coefficient, first_coefficient
from idealtheta.series.qseries import Exponent

if TYPE_CHECKING:
    from idealtheta.proof.certificate import Writer
    from idealtheta.proof.prover import Prover

_GLANCE = 4
_SEARCH = 4096
_SEARCH_LENGTH = 40_000  # terms of the series under a dissection
_SMOOTH_BITS = 24


@dataclass(frozen=True)
class Residue(Coefficient):
    """The first coefficient of a q-series that the modulus does not divide."""

    modulus: int

    def remark(self) -> str:
        """What the coefficient is modulo the modulus."""
        c = fmpq(self.value)
        if gcd(int(c.q), self.modulus) > 1:
            return f"whose denominator is not prime to {self.modulus}"
        return f"which is {int(c.p) * pow(int(c.q), -1, self.modulus) % self.modulus} modulo {self.modulus}"

    def __str__(self) -> str:
        return f"{super().__str__()}, {self.remark()}"

    def record(self) -> dict[str, object]:
        """For JSON."""
        return {**super().record(), "modulus": self.modulus}


@dataclass(frozen=True)
class AtPrime:
    """prime^exponent divides a quotient. Each divisor is a power of the prime times a unit among the prime's integral series,
    since that power divides it and is the one in its first coefficient; the numerator makes up for those powers.
    """

    prime: int
    exponent: int
    divisors: tuple[Divisibility, ...]
    numerator: Divisibility

    def forms(self) -> list[Form]:
        """All the forms that Sturm's theorem is applied to."""
        return [form for proof in (*self.divisors, self.numerator) for form in proof.all_forms()]


def _first_residue(value: Quotient, modulus: int, span: Exponent) -> Residue | None:
    """The first coefficient that is not divisible, if it lies within a span from the start."""
    start = start_of(value.numerator) - sum(e * start_of(factor) for factor, e in value.factors.items())
    reach = min(span, finest_step(value.numerator))
    with suppress(LimitError):
        while True:
            for exponent, c in expand_quotient(value, start + reach).terms():
                if isinstance(c, Cyclotomic):
                    raise UnsupportedError("a congruence is between series with rational coefficients")
                if gcd(int((fmpq(c) / modulus).q), modulus) > 1:
                    return Residue(exponent, c, modulus)
            if reach >= span:
                break
            reach = min(4 * reach, span)
    return None


def _stretch(atoms: set[Atom]) -> int:
    """How many terms of a series are needed for each term of the dissections among these atoms."""
    inner = (
        a.order * _stretch({b for b, _ in a.body} if a.kind == "sift" else a.body.atoms())
        for a in atoms
        if a.kind in ("sift", "opaque")
    )
    return max(inner, default=1)


def _prime_powers(modulus: int) -> list[tuple[int, int]]:
    number = fmpz(modulus)
    found = number.factor() if modulus < 10**40 else number.factor_smooth(_SMOOTH_BITS)
    if not all(p.bit_length() < 512 and p.is_prime() for p, _ in found):
        raise UnsupportedError("the modulus is too large to be factored")
    return sorted((int(p), int(k)) for p, k in found)


def _at_primes(value: Quotient, modulus: int) -> Iterator[AtPrime]:
    numerator = canonical_products(value.numerator)
    below = [(a, -e) for a, e in common_monomial(numerator.terms) if e < 0 and not is_invertible(a)]
    below.sort(key=lambda pair: pair[0].sort_key())
    numerator = numerator.scaled(1, frozenset(below))
    divisors = [(Combination.of(a), e) for a, e in below]
    divisors += [(canonical_products(factor), e) for factor, e in value.factors.items()]
    leads = []
    for divisor, _ in divisors:
        lead = first_coefficient(Quotient(divisor), current_limits().series_length // 2)
        if lead is None or any(a.kind == "poch" for a in divisor.atoms()):
            raise UnsupportedError("a denominator is not shown to have an inverse with integral coefficients")
        leads.append(lead.value)
    for p, k in _prime_powers(modulus):
        proofs = tuple(divisibility(d, p, valuation(p, c)) for (d, _), c in zip(divisors, leads, strict=True))
        extra = sum(e * proof.exponent for (_, e), proof in zip(divisors, proofs, strict=True))
        yield AtPrime(p, k, proofs, divisibility(numerator, p, k + extra))


def _by_sturm(value: Quotient, modulus: int, prover: Prover) -> ByCongruence:
    primes = tuple(_at_primes(value, modulus))
    try:
        forms = (form.part.polynomial for at_prime in primes for form in at_prime.forms())
        return ByCongruence(value.numerator, modulus, primes, {p: prover.lemma(depth_lowered(p)) for p in forms})
    except NotZeroError:
        raise UnsupportedError("Sturm's theorem does not apply: a part is only quasimodular") from None


def congruent(value: Quotient, modulus: int, prover: Prover) -> ByCongruence | Residue:
    """A proof that the modulus divides a series, or the first coefficient that it does not; else `UnsupportedError`."""
    if not has_series(value.atoms()):
        raise InvalidInputError("a congruence is between series in q alone")
    step = finest_step(value.numerator)
    if found := _first_residue(value, modulus, _GLANCE * step):
        return found
    span: Exponent = step * min(_SEARCH, max(_GLANCE, _SEARCH_LENGTH // _stretch(value.atoms())))
    try:
        return _by_sturm(value, modulus, prover)
    except NotDivisibleError as failure:
        span = max(span, 2 * failure.span)
        trouble = UnsupportedError(
            "no coefficient was found to fail, but Sturm's theorem does not apply: the terms could not be brought to one "
            "weight and one power of q modulo this number, and the parts are not congruent to 0 one by one"
        )
    except UnsupportedError as error:
        trouble = error
    if found := _first_residue(value, modulus, span):
        return found
    try:
        return ByCongruence(value.numerator, modulus, None, {value.numerator: prover.lemma(value.numerator)})
    except (NotZeroError, UnsupportedError):
        raise trouble from None


def finite_checks(lemma: ByCongruence) -> Iterator[tuple[int, OrbitCheck | Form]]:
    """Each use of Sturm's theorem in a proof, with its prime."""

    def below(proof: OrbitCheck | Divisibility) -> Iterator[OrbitCheck | Form]:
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


def _divisibility_record(writer: Writer, proof: Divisibility, zeros: Mapping[Combination, Lemma | None]) -> Any:
    def content(inner: OrbitCheck | Divisibility) -> dict[str, Any]:
        if isinstance(inner, Divisibility):
            return {"sturm": _divisibility_record(writer, inner, zeros)}
        orbit = {"level": inner.level, "residues": list(inner.dissection.orbit), "last": str(inner.last_index)}
        return {"orbit": {"exponent": str(inner.exponent), **orbit}}

    return {
        "polynomial": writer.polynomial(proof.polynomial),
        "exponent": str(proof.exponent),
        "contents": [{"atom": writer.atom(a), **content(inner)} for a, inner in proof.contents.items()],
        "lift": proof.lift,
        "moves": [[writer.monomial(monomial), str(scale), str(r)] for monomial, (scale, r) in proof.moves.items()],
        "forms": [
            {
                "factor": writer.monomial(form.factor),
                "polynomial": writer.polynomial(form.part.polynomial),
                "valence": {
                    "scale": str(form.part.scale),
                    "level": form.part.level,
                    "diagonals": list(form.part.group.diagonals),
                    "weight": str(form.part.weight),
                    "bound": str(form.part.bound),
                    "lowered": writer.lemma(zeros[form.part.polynomial]),
                },
            }
            for form in proof.forms
        ],
    }


def goal_record(writer: Writer, lemma: ByCongruence) -> dict[str, Any]:
    """The proof of a congruence in a certificate. It stands among the goals, and so no lemma can take it for a zero."""
    if lemma.primes is None:
        return {"modulus": str(lemma.modulus), "equal": writer.lemma(lemma.zeros[lemma.polynomial])}
    primes = [
        {
            "prime": str(at_prime.prime),
            "divisors": [_divisibility_record(writer, proof, lemma.zeros) for proof in at_prime.divisors],
            "numerator": _divisibility_record(writer, at_prime.numerator, lemma.zeros),
        }
        for at_prime in lemma.primes
    ]
    return {"modulus": str(lemma.modulus), "primes": primes}
