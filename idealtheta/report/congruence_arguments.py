"""The proof of a congruence in words and formulas."""

from collections.abc import Iterator
from fractions import Fraction

from idealtheta.atoms.atom import Atom
from idealtheta.atoms.combination import Combination
from idealtheta.atoms.expansion import expand
from idealtheta.congruence_proofs.divisibility import Divisibility, DivisibleForm
from idealtheta.congruence_proofs.frobenius import Frobenius, power_of_w
from idealtheta.congruence_proofs.quasimodular import is_derivative
from idealtheta.congruence_proofs.sturm import OrbitCheck
from idealtheta.families.printing import product
from idealtheta.fields.integers import valuation
from idealtheta.language import build
from idealtheta.language.tree import Call, Expr, Index, Num, Sum, Sym
from idealtheta.modular.groups import gamma0
from idealtheta.proof.methods.sturm import ByCongruence, finite_checks
from idealtheta.report.document import Block, Math, Piece, listed, math, say, show
from idealtheta.report.formulas import formula
from idealtheta.report.narrator import Narrator
from idealtheta.report.prose import prose, tell
from idealtheta.report.reduction import euler_as_eta
from idealtheta.report.tables import group_math, modulo_math, order_table, power_math, with_domain
from idealtheta.report.valence import free_of_e2, is_quasimodular, last_power, modularity, orders

_MOST_VALUES = 6
_LAST_SHOWN_INDEX = 100
_MOST_FORMS = 4
_MOST_MOVES = 6
_MOST_CUSPS = 16
_CONGRUENT = Math("=", r"\equiv")


def _frobenius_argument(narrator: Narrator, factor: Frobenius, dissections: list[Atom]) -> Iterator[Block]:
    """Dissections of a congruent series that has smaller poles."""
    p = factor.prime
    power = power_math(p, 1 + min(valuation(p, r) for _, r in factor.powers))
    yield say("By the binomial theorem,")
    yield show(narrator.monomial(factor.monomial), _CONGRUENT, "1", modulo_math(power))
    yield say("With this factor in the series that is dissected, which lowers its poles at the cusps, we get")
    for a in dissections:
        yield show(narrator.atom(a), _CONGRUENT, narrator.atom(factor.inside(a)), modulo_math(power))
    yield say(f"and we go on with the right side{'s' * (len(dissections) > 1)}.")


def _checked_values(check: OrbitCheck, series: Expr, quotient: Combination) -> list[Piece]:
    """That the coefficients within the bound are divisible, with their values if those are few."""
    dissection, power = check.dissection, power_math(check.prime, check.exponent)
    indices = sorted(k for t in dissection.orbit for k in range(t, check.last_index + 1, dissection.m))
    if not indices:
        return ["There is no such coefficient."]
    if len(indices) > _MOST_VALUES or indices[-1] > _LAST_SHOWN_INDEX:
        them = "it" if len(indices) == 1 else f"all {len(indices):,} of them"
        return ["Exact computation shows that ", power, f" divides {them}."]
    known = dict(expand(quotient, indices[-1] + 1).terms())
    values = (math(Call("coeff", (series, Num(k))), f"= {known.get(k, 0)}") for k in indices)
    return ["Indeed ", power, " divides ", *listed(values), "."]


def _orbit_argument(narrator: Narrator, a: Atom, check: OrbitCheck) -> Iterator[Block]:
    if check.frobenius:
        yield from _frobenius_argument(narrator, check.frobenius, [a])
    dissection, group = check.dissection, gamma0(check.level)
    m, t, orbit = dissection.m, dissection.t, "{" + ", ".join(map(str, dissection.orbit)) + "}"
    quotient = Combination({dissection.atom().body: 1}) * Combination.q(Fraction(-dissection.sigma, 24))
    series, residue, n = narrator.formula(quotient), Index("t"), Index("n")
    coefficient = Call("coeff", (series, build.total([build.product(Num(m), n), residue])))
    sifted = Sum(build.product(coefficient, build.power(build.Q, n)), n, build.ZERO, None)
    numerator = build.total([build.product(Num(24), residue), Num(dissection.sigma)])
    start = build.product(numerator, Num(Fraction(1, 24 * m)))
    yield tell(
        f"For $m = {m}$ and $t = {t}$, the level $N = {check.level}$ meets the conditions of [Radu, Definition 35], and "
        f"the orbit of $t$ is ${orbit}$. For each $t$ in it, put"
    )
    yield show(formula("g_t ="), build.product(build.power(build.Q, start), sifted))
    by_cusp = [cusp.width * dissection.order_bound(cusp.c) for cusp in group.cusps[1:]]
    rescaled = ", as functions of $2*tau$," if narrator.printer.unit != 1 else ""
    yield tell(
        f"By [Radu, Theorem 37], the $g_t${rescaled} transform with the weight @weight under @group, which permutes them "
        "up to roots of unity. So the elementary symmetric functions of a power of the $g_t$ are *modular forms* on this "
        f"group, whose index is {group.index}. By [Radu, Theorem 39], the orders of each $g_t$ at the finite cusps add up "
        "to at least @least.",
        weight=Fraction(dissection.twice_weight, 2),
        group=group_math(group),
        least=sum(by_cusp),
    )
    if 1 < len(by_cusp) < _MOST_CUSPS:
        table = order_table(group.cusps[1:], {"least order": by_cusp})
        yield with_domain(table, group, dict(zip(group.cusps[1:], by_cusp, strict=True)))
    yield tell(
        "By *Sturm's theorem* for those symmetric functions, it is enough to check the @coefficients with "
        f"$n <= {check.last_index}$ for which $n$ lies in the orbit modulo {m}. @values",
        coefficients=Call("coeff", (series, n)),
        values=_checked_values(check, series, quotient),
    )


def _form_argument(
    narrator: Narrator, lemma: ByCongruence, prime: int, form: DivisibleForm, name: Math
) -> Iterator[Block]:
    part, power = form.part, power_math(prime, form.exponent)
    if is_quasimodular(part.polynomial):
        yield from free_of_e2(narrator, name, part.polynomial, lemma.zeros[part.polynomial])
    yield modularity(name, part, narrator.printer.unit)
    yield from orders(part)
    original = ", at the original $tau$," if part.scale * narrator.printer.unit != 1 else ""
    yield tell(
        f"By *Sturm's theorem*, it is enough to check the coefficients of @name{original} up to and including that of "
        "@last. Expansion shows that @power divides each of them.",
        name=name,
        last=last_power(part),
        power=power,
    )


def _to_one_weight(narrator: Narrator, proof: Divisibility, w: Sym) -> Iterator[Block]:
    p, letter = proof.prime, w.name
    yield tell(
        f"Let @w. Since $(1 - x)^{p} = 1 - x^{p} (mod {p})$, the power ${p}^j$ divides $({letter} - 1)^j$. To bring the "
        f"terms to one weight, write a term $X$ as $X*{letter}^r*(1 + ({letter} - 1))^(-r)$ and expand by the binomial "
        "theorem. We take",
        w=math(w, "=", narrator.monomial(power_of_w(p, proof.scale, 1))),
    )
    for monomial, r in list(proof.moves.items())[:_MOST_MOVES]:
        yield show(formula(f"r = {r}"), Math("for X =", r"\quad \text{for } X ="), narrator.monomial(monomial))
    if (more := len(proof.moves) - _MOST_MOVES) > 0:
        yield say(f"and the certificate has the other {more:,} that are not 0.")
    else:
        yield tell("and $r = 0$ for any other term.")


def _as_forms(narrator: Narrator, lemma: ByCongruence, proof: Divisibility, name: Math, w: Sym) -> Iterator[Block]:
    """The polynomial as a sum of multiples of modular forms, and Sturm's theorem for each."""
    p = proof.prime
    shown = [(narrator.letters.numbered("G", "B", "Omega"), form) for form in proof.forms[:_MOST_FORMS]]
    terms = (
        build.product(product(1, [(build.minus(w, build.ONE), form.power)]), narrator.monomial(form.factor), symbol)
        for symbol, form in shown
    )
    power, left_out = power_math(p, proof.exponent), len(proof.forms) - len(shown)
    dots = [Math("+ ...", r"+ \cdots")] if left_out else []
    yield say("Without the terms that ", power, " divides because of their factors,")
    yield show(name, _CONGRUENT, build.total(terms), *dots, modulo_math(power))
    yield say("where")
    yield from (show(symbol, "=", narrator.abridged(form.part.polynomial)) for symbol, form in shown)
    needs = (prose("@power divides @form", power=power_math(p, form.exponent), form=symbol) for symbol, form in shown)
    others = f" The certificate treats the other {left_out:,} in the same way." if left_out else ""
    yield say("So it is enough to show that ", *listed(needs), f".{others}")
    for symbol, form in shown:
        yield from _form_argument(narrator, lemma, p, form, math(symbol))


def _divisibility_argument(narrator: Narrator, lemma: ByCongruence, proof: Divisibility, name: Math) -> Iterator[Block]:
    p, power = proof.prime, power_math(proof.prime, proof.exponent)
    has_steps = proof.forms or proof.moves or proof.bodies
    is_one_dissection = len(proof.polynomial.terms) == len(proof.contents) == 1 and not has_steps
    for a, inner in proof.contents.items():
        if not (is_one_dissection and inner.exponent == proof.exponent):
            yield say("We first show that ", power_math(p, inner.exponent), " divides")
            yield show(narrator.atom(a))
        if isinstance(inner, OrbitCheck):
            yield from _orbit_argument(narrator, a, inner)
        else:
            yield from _divisibility_argument(narrator, lemma, inner, math(narrator.atom(a)))
    for factor in dict.fromkeys(proof.bodies.values()):
        yield from _frobenius_argument(narrator, factor, [a for a, own in proof.bodies.items() if own == factor])
    w = Sym(narrator.letters.choose("W", "V", "Y"))
    if proof.moves:
        yield from _to_one_weight(narrator, proof, w)
    if proof.lift:
        n = p**proof.lift
        yield tell(
            f"Replace each @series by the modular form $E2(t) - {n}*E2({n}*t)$, which is congruent to it modulo {n}.",
            series=formula("E2(t)", "E2"),
        )
        if any(is_derivative(a) for a in proof.polynomial.atoms()):
            yield tell(
                "Do so also in each derivative of a theta or an Eisenstein series, which is a polynomial in $E2$; where "
                f"{p} divides its denominators, take in place of {n} the least power of {p} that makes up for them."
            )
    if proof.forms:
        yield from _as_forms(narrator, lemma, proof, name, w)
    elif proof.moves or proof.bodies:
        text = "Then the terms of @name cancel, apart from those that @power divides because of their factors."
        yield tell(text, name=name, power=power)
    else:
        terms = "each term of " if len(proof.polynomial.terms) > 1 else ""
        yield say("So " if proof.contents else "By the defining series, ", power, f" divides {terms}", name, ".")


def _invertible(narrator: Narrator, lemma: ByCongruence, proof: Divisibility, name: Math) -> Iterator[Block]:
    """Why a factor of the denominator is a power of the prime times a series whose inverse is integral there."""
    p = proof.prime
    if not (proof.exponent or proof.forms or proof.moves or proof.contents):
        text = f"The first coefficient of @name is prime to {p}, and none has {p} in its denominator; so too for its inverse."
        yield tell(text, name=name)
        return
    yield tell(
        f"The power of {p} in the first coefficient of @name is @power. We show that it divides all coefficients, so that "
        f"what is left has an inverse with no {p} in a denominator.",
        name=name,
        power=power_math(p, proof.exponent),
    )
    yield from _divisibility_argument(narrator, lemma, proof, name)


def _named(narrator: Narrator, p: Combination, *wishes: str) -> tuple[Math, Block]:
    name = math(narrator.letters.numbered(*wishes))
    return name, show(name, "=", narrator.abridged(p))


def argument(narrator: Narrator, lemma: ByCongruence, sides: str) -> Iterator[Block]:
    """The proof of one link of a congruence that is not an equation."""
    if not lemma.primes:
        yield say("The modulus is 1, so there is nothing to prove.")
        return
    first = lemma.primes[0]
    name, definition = _named(narrator, first.numerator.polynomial, "P", "Q", "N")
    yield say(f"The difference of {sides}", " has the numerator" if first.divisors else " is")
    yield definition
    below = [_named(narrator, proof.polynomial, "Q", "N", "M") for proof in first.divisors]
    if below:
        yield say("and its denominator is a product of powers of")
        yield from (display for _, display in below)
    forms = (check for _, check in finite_checks(lemma) if isinstance(check, DivisibleForm))
    if any(a.kind in ("eta", "sift") for form in forms for a in form.part.polynomial.atoms()):
        yield say("Recall that ", euler_as_eta(narrator.printer.nome), ".")
    for at_prime in lemma.primes:
        p, power = at_prime.prime, power_math(at_prime.prime, at_prime.numerator.exponent)
        for proof, (divisor, _) in zip(at_prime.divisors, below, strict=True):
            yield from _invertible(narrator, lemma, proof, divisor)
        if below or len(lemma.primes) > 1:
            yield say(f"At the prime {p}, we must show that ", power, " divides ", name, ".")
        yield from _divisibility_argument(narrator, lemma, at_prime.numerator, name)
