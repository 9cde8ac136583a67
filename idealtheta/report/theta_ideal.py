"""The argument for a normal form in the theta ring: classical formulas, and multiples of four classical relations."""

from collections.abc import Iterator
from contextlib import suppress
from typing import NamedTuple

from flint import fmpq_mpoly

from idealtheta.atoms.atom import Atom
from idealtheta.atoms.combination import Combination
from idealtheta.errors import UnsupportedError
from idealtheta.language import build
from idealtheta.proof.lemmas import Lemma
from idealtheta.proof.methods.theta_ideal import InThetaIdeal
from idealtheta.proof.prover import Prover
from idealtheta.report.document import Block, listed, math, say, show
from idealtheta.report.narrator import Narrator
from idealtheta.report.outline import is_long
from idealtheta.report.prose import prose, tell
from idealtheta.theta import ring


class _Generator(NamedTuple):
    """A generator of the theta ideal, with its place in the literature."""

    polynomial: fmpq_mpoly
    source: str


_GENERATORS = {
    "b1": _Generator(ring.PAPER_GENERATORS["b1"], "[DLMF, 20.7.1]"),
    "b2": _Generator(ring.PAPER_GENERATORS["b2"], "[DLMF, 20.7.2]"),
    "quartic": _Generator(ring.GENERATORS["quartic"], "Jacobi's quartic identity [DLMF, 20.7.5]"),
    "eta": _Generator(ring.GENERATORS["eta"], "the two products for $theta1'(0)$ [DLMF, 20.4.2 and 20.4.6]"),
}


def _image(lemma: InThetaIdeal, a: Atom) -> Combination | None:
    """What a rule puts for an atom that is not itself a variable of the theta ring."""
    if a.is_grade:
        return None
    c, value = lemma.setting.rule(a)
    image = lemma.setting.in_atoms(value).scaled(c)
    return None if image == Combination.of(a) else image


def _ruled(lemma: InThetaIdeal) -> list[Atom]:
    return [a for a in sorted(lemma.polynomial.atoms(), key=Atom.sort_key) if _image(lemma, a) is not None]


def _sources(lemma: InThetaIdeal, a: Atom) -> Iterator[str]:
    """The formulas from which the rule for an atom comes."""
    if a.kind != "theta":
        what = "$wp$" if a.kind == "wp" else "the invariants $g2 = 4*E4/3$ and $g3 = 8*E6/27$ of Weierstrass's function"
        yield f"the expressions for {what} in theta functions [DLMF, 23.6(i)]"
    elif a.form and a.form != lemma.setting.z.form:
        yield "the addition and duplication formulas [DLMF, 20.7]"
    if a.form and a.order:
        yield "the derivatives of theta quotients [DLMF, 20.7(vii) and 23.6.14]"
    elif a.kind == "theta" and a.order % 2:
        yield "Jacobi's derivative formula [DLMF, 20.4.6]"
    if a.kind == "theta" and not a.form and a.order > 1:
        yield "the heat equation [DLMF, 20.13.1]"
        yield "the derivatives in $tau$ of the theta constants and of $E2$ [Zagier]"


def _cofactors(lemma: InThetaIdeal, p: Combination) -> dict[str, Combination]:
    """Those that are not zero, in a multiple p of the lemma's polynomial."""
    setting = lemma.setting
    cofactors = dict.fromkeys(_GENERATORS, Combination({}))
    for grade, division in setting.divisions(p).items():
        for name, part in ring.over_paper_generators(division.cofactors).items():
            cofactors[name] += setting.in_atoms(part, grade) * setting.in_atoms(ring.PAPER_DENOMINATOR) ** -1
    return {name: cofactor for name, cofactor in cofactors.items() if cofactor}


def without_citing_itself(lemma: Lemma) -> Lemma:
    """An analytic proof of a lemma that only restates one rule or one generator of the theta ring; else the lemma."""
    if isinstance(lemma, InThetaIdeal) and not is_long(lemma.polynomial) and len(ruled := _ruled(lemma)) <= 1:
        is_linear = all(e == 1 for monomial in lemma.polynomial.terms for a, e in monomial if a in ruled)
        with suppress(UnsupportedError):
            if is_linear and (ruled or len(_cofactors(lemma, lemma.polynomial)) == 1):
                return Prover("monomials", theta_ring=False).lemma(lemma.polynomial) or lemma
    return lemma


def in_theta_ideal(narrator: Narrator, lemma: InThetaIdeal) -> Iterator[Block]:
    """The rules, and the multiples of the generators that are then left."""
    name, p = narrator.symbol(lemma), narrator.function(lemma)
    sources = dict.fromkeys(source for a in _ruled(lemma) for source in _sources(lemma, a))
    if sources:
        yield tell("From @sources, which the algorithms of [Ye] confirm, we get", sources=listed(map(prose, sources)))
        yield from narrator.rules(p, lambda a: _image(lemma, a))
    cofactors = _cofactors(lemma, p)
    if not cofactors:
        yield say("With these put in, the terms of ", name, " cancel.")
        return
    c = {key: narrator.letters.numbered("c", "u", "v") for key in cofactors}
    r = {key: narrator.letters.numbered("r", "s", "t") for key in cofactors}
    division = "With these put in, division" if sources else "Division"
    total = math(name, "=", build.total(build.product(c[key], r[key]) for key in cofactors))
    yield tell(f"{division} by the generators of the theta ideal [HRY] gives @total, where", total=total)
    for key in cofactors:
        yield show(r[key], "=", narrator.formula(lemma.setting.in_atoms(_GENERATORS[key].polynomial)))
    for key, cofactor in cofactors.items():
        yield show(c[key], "=", narrator.abridged(cofactor))
    reasons = (prose(f"@zero by {_GENERATORS[key].source}", zero=math(r[key], "= 0")) for key in cofactors)
    yield say("Multiplying out confirms this. Now ", *listed(reasons), ".")
