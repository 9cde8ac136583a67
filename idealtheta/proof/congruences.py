"""The verdict on lhs = rhs (mod u): every coefficient of lhs − rhs is u times a rational whose denominator is prime to u."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from contextlib import suppress
from dataclasses import dataclass
from fractions import Fraction
from math import gcd
from typing import TYPE_CHECKING, Any

from idealtheta.dissection.divisibility import Divisibility, Form, power_of_w
from idealtheta.dissection.primes import at_primes
from idealtheta.dissection.sturm import NotDivisibleError, OrbitCheck, as_rational
from idealtheta.errors import InvalidInputError, LimitError, UnsupportedError
from idealtheta.functions.atoms import Atom
from idealtheta.functions.combination import Combination, Quotient
from idealtheta.modular.expansion import expand_quotient, finest_step, has_series, start_of
from idealtheta.modular.groups import gamma0
from idealtheta.modular.transformation import depth_lowered
from idealtheta.proof.document import Block, Math, Table, math, say, show
from idealtheta.proof.lemmas import ByCongruence, Lemma, NotZeroError
from idealtheta.proof.tables import group_math, order_table
from idealtheta.proof.witness import Coefficient
from idealtheta.series.qseries import Exponent

if TYPE_CHECKING:
    from idealtheta.proof.arguments import Narrator
    from idealtheta.proof.certificate import Writer
    from idealtheta.proof.prover import Prover

_GLANCE = 64
_GLANCE_LENGTH = 2000
_SEARCH = 4096
_SEARCH_LENGTH = 40_000  # terms of the series under a dissection


@dataclass(frozen=True)
class Residue(Coefficient):
    """The first coefficient of a q-series that the modulus does not divide."""

    modulus: int

    def remark(self) -> str:
        """What the coefficient is modulo the modulus."""
        c = as_rational(self.value)
        if gcd(int(c.q), self.modulus) > 1:
            return f"whose denominator is not prime to {self.modulus}"
        return f"which is {int(c.p) * pow(int(c.q), -1, self.modulus) % self.modulus} modulo {self.modulus}"

    def __str__(self) -> str:
        return f"{super().__str__()}, {self.remark()}"

    def record(self) -> dict[str, object]:
        """For JSON."""
        return {**super().record(), "modulus": self.modulus}


def _first_residue(value: Quotient, modulus: int, span: Exponent) -> Residue | None:
    """The first coefficient that is not divisible, if it lies within a span from the start."""
    start = start_of(value.numerator) - sum(e * start_of(factor) for factor, e in value.factors.items())
    reach = min(span, finest_step(value.numerator))
    with suppress(LimitError):
        while True:
            for exponent, c in expand_quotient(value, start + reach).terms():
                if gcd(int((as_rational(c) / modulus).q), modulus) > 1:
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


def _by_sturm(value: Quotient, modulus: int, prover: Prover) -> ByCongruence:
    primes = tuple(at_primes(value, modulus))
    try:
        forms = (form.part.polynomial for at_prime in primes for form in at_prime.forms())
        return ByCongruence(value.numerator, modulus, primes, {p: prover.lemma(depth_lowered(p)) for p in forms})
    except NotZeroError:
        raise UnsupportedError("Sturm's theorem does not apply: a part is only quasimodular") from None


def congruent(value: Quotient, modulus: int, prover: Prover) -> ByCongruence | Residue:
    """A proof that the modulus divides a series, or the first coefficient that it does not; else `UnsupportedError`."""
    if not has_series(value.atoms()):
        raise InvalidInputError("a congruence is between series in q alone")
    step, stretch = finest_step(value.numerator), _stretch(value.atoms())
    if found := _first_residue(value, modulus, step * min(_GLANCE, 1 + _GLANCE_LENGTH // stretch)):
        return found
    span = step * min(_SEARCH, 1 + _SEARCH_LENGTH // stretch)
    try:
        return _by_sturm(value, modulus, prover)
    except NotDivisibleError as failure:
        span = max(span, failure.span + step)
        trouble = UnsupportedError(
            "no coefficient was found to fail, but Sturm's theorem does not apply: the terms could not be brought to one "
            "weight and one power of q modulo this number, and the parts are not congruent to 0 one by one"
        )
    except UnsupportedError as error:
        trouble = error
    if found := _first_residue(value, modulus, span):
        return found
    if isinstance(trouble, LimitError):
        raise trouble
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
        "moves": [[writer.monomial(monomial), str(r)] for monomial, r in proof.moves.items()],
        "scale": str(proof.scale),
        "forms": [
            {
                "power": form.power,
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


def _modulo(prime: int, exponent: int) -> Math:
    return Math(f"{prime}^{exponent}", f"{prime}^{{{exponent}}}") if exponent != 1 else Math(str(prime), str(prime))


def _orbit_argument(check: OrbitCheck) -> Iterator[Block]:
    dissection, group = check.dissection, gamma0(check.level)
    yield say(
        "Write the eta quotient under the dissection, without its power of q, as the sum of a(k) q^k. The level "
        f"{check.level} is admissible for m = {dissection.m} and t = {dissection.t}, so ",
        group_math(group),
        f" permutes the dissections for the residues {', '.join(map(str, dissection.orbit))} up to roots of unity (Radu, "
        "An algorithmic approach to Ramanujan-Kolberg identities, Theorem 37). They have the weight "
        f"{Fraction(dissection.twice_weight, 2)}, and at the finite cusps at least these orders:",
    )
    finite = group.cusps[1:]
    yield order_table(finite, {"least": [cusp.width * dissection.order_bound(cusp.c) for cusp in finite]})
    yield say(
        f"Sturm's theorem, for their symmetric functions, asks for the k in these classes with k <= {check.last_index}. "
        "Each of those a(k) is divisible by ",
        _modulo(check.prime, check.exponent),
        ", and so all are.",
    )


def _form_argument(narrator: Narrator, lemma: ByCongruence, prime: int, form: Form) -> Iterator[Block]:
    part, lowered = form.part, lemma.zeros[form.part.polynomial]
    power = Math(f"(W - 1)^{form.power}", f"(W - 1)^{{{form.power}}}")
    factor = math(narrator.formula(Combination({form.factor: 1})))
    yield say("One summand is ", math(power, Math("*", r"\cdot"), factor) if form.power else factor, " times")
    yield show(narrator.formula(part.polynomial))
    yield say(
        f"With q^({part.scale}) for q, its" if part.scale != 1 else "Its",
        f" terms have the weight {part.weight} and one multiplier on ",
        group_math(part.group),
        f", a group of index {part.group.index}, and no pole in the upper half plane.",
        f" Its derivative in E2 {narrator.because(lowered)}." if lowered else "",
        " The orders at the cusps are at least:",
    )
    yield order_table(part.group.cusps, {"least": part.least_orders})
    yield say(
        f"By Sturm's theorem the coefficients up to the order {part.bound} decide. Each of them is divisible by ",
        _modulo(prime, form.exponent),
        ", and so all are.",
    )


def _divisibility_argument(narrator: Narrator, lemma: ByCongruence, proof: Divisibility) -> Iterator[Block]:
    p = proof.prime
    for a, inner in proof.contents.items():
        yield say("First, ", _modulo(p, inner.exponent), " divides")
        yield show(narrator.formula(Combination.of(a)))
        if isinstance(inner, OrbitCheck):
            yield from _orbit_argument(inner)
        else:
            yield from _divisibility_argument(narrator, lemma, inner)
    yield say("Drop the terms whose factors show them to be divisible by ", _modulo(p, proof.exponent), ".")
    if proof.moves:
        w = math("W =", narrator.formula(Combination({power_of_w(p, proof.scale, 1): 1})))
        yield say(
            "To have one weight, write a term X as ",
            Math("X*W^r*(1 + (W - 1))^(-r)", "X W^r (1 + (W - 1))^{-r}"),
            ", where ",
            w,
            f" is 1 modulo {p}. Expand by the binomial theorem, and drop again. The r that are not 0 are:",
        )
        rows = [[math(narrator.formula(Combination({m: 1}))), math(str(r))] for m, r in proof.moves.items()]
        yield Table([[math("X"), math("r")], *rows])
    if proof.lift:
        n = p**proof.lift
        yield say(f"Replace each E2(T) by the modular form E2(T) - {n} E2({n} T), which is congruent to it.")
    yield say("What is left falls into summands, each divisible." if proof.forms else "Nothing is left.")
    for form in proof.forms:
        yield from _form_argument(narrator, lemma, p, form)


def argument(narrator: Narrator, lemma: ByCongruence) -> Iterator[Block]:
    """The proof of one link of a congruence, in words and formulas."""
    if not lemma.primes:
        equal = lemma.primes is None
        yield say(
            f"The difference {narrator.because(lemma.zeros[lemma.polynomial])}." if equal else "The modulus is 1."
        )
    for at_prime in lemma.primes or ():
        p = at_prime.prime
        for proof in at_prime.divisors:
            yield say("The first coefficient of this denominator holds exactly ", _modulo(p, proof.exponent), ":")
            yield show(narrator.formula(proof.polynomial))
            yield say(f"That power divides all its coefficients, as follows, so the rest has a {p}-integral inverse.")
            yield from _divisibility_argument(narrator, lemma, proof)
        yield say("To be shown: ", _modulo(p, at_prime.numerator.exponent), " divides every coefficient of")
        yield show(narrator.formula(at_prime.numerator.polynomial))
        yield from _divisibility_argument(narrator, lemma, at_prime.numerator)
