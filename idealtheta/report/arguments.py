"""The argument for each kind of lemma, in words and formulas."""

from collections.abc import Callable, Iterator
from fractions import Fraction
from math import lcm, prod
from typing import Any, NamedTuple

from flint import fmpq_mpoly

from idealtheta.atoms.atom import Atom
from idealtheta.atoms.combination import Combination
from idealtheta.atoms.points import Point
from idealtheta.atoms.transformation import depth_lowered
from idealtheta.families.printing import Printer
from idealtheta.fields.cyclotomic import Cyclotomic, Number, inverse, power
from idealtheta.fields.cyclotomic import terms as cyclotomic_terms
from idealtheta.language.tree import Expr, Num
from idealtheta.modular.eta_quotients import EtaPart
from idealtheta.modular.groups import gamma0
from idealtheta.modular.valence import Part
from idealtheta.proof.lemmas import Combined, Lemma
from idealtheta.proof.methods.level_ideal import InLevelIdeal
from idealtheta.proof.methods.rewriting import Rewritten
from idealtheta.proof.methods.roots import ByNorm, RootsReduced
from idealtheta.proof.methods.theta_ideal import InThetaIdeal
from idealtheta.proof.methods.valence import ByValence
from idealtheta.proof.methods.zeros import ByZeros
from idealtheta.report.document import Block, Math, Piece, indexed, math, say, show
from idealtheta.report.tables import group_math, order_table, rational_math
from idealtheta.theta import ring

_MOST_COLUMNS = 8
_MOST_GENERATORS = 5
_MOST_COFACTOR_TERMS = 24
_TIMES = Math("*", r"\,")
TAU = Math("tau", r"\tau")


class _Generator(NamedTuple):
    """A generator of the theta ideal, with its name in a proof and its place in the literature."""

    symbol: Math
    polynomial: fmpq_mpoly
    source: str


class _Multiple(NamedTuple):
    """cofactor·generator, where a proof calls the cofactor by a `letter`."""

    letter: Math
    cofactor: Combination
    generator: _Generator


_THETA_GENERATORS = {
    "b1": _Generator(indexed("b", 1), ring.PAPER_GENERATORS["b1"], "DLMF 20.7.1"),
    "b2": _Generator(indexed("b", 2), ring.PAPER_GENERATORS["b2"], "DLMF 20.7.2"),
    "quartic": _Generator(math("J"), ring.GENERATORS["quartic"], "Jacobi's quartic, DLMF 20.7.5"),
    "eta": _Generator(math("D"), ring.GENERATORS["eta"], "Jacobi's derivative formula, DLMF 20.4.2 and 20.4.6"),
}


class Narrator:
    """Writes formulas with one printer, and refers to lemmas by their numbers."""

    def __init__(self, printer: Printer, name: Callable[[Lemma], str]) -> None:
        self.printer = printer
        self.name = name

    def formula(self, p: Combination) -> Expr:
        """A polynomial in the atoms."""
        return self.printer.combination(p)

    def tidying(self, p: Combination) -> Number:
        """The constant that makes the first coefficient of p positive, as it is written, and the others small."""
        written = [
            prod((power(self.printer.parts(a)[0], e) for a, e in monomial if not a.is_grade), start=c)
            for monomial, c in p.sorted_terms()
        ]
        unit = inverse(written[0])
        return unit * lcm(*(int(x.q) for c in written for _, x in cyclotomic_terms(c * unit)))

    def left_side(self, lemma: Lemma) -> Expr:
        """What a lemma says is zero."""
        return self.formula(lemma.polynomial.scaled(self.tidying(lemma.polynomial)))

    def because(self, lemma: Lemma | None) -> str:
        """Why something vanishes."""
        return "vanishes term by term" if lemma is None else f"vanishes by {self.name(lemma)}"


def sum_of_products(pairs: list[tuple[Math, Math]]) -> Math:
    """c1·g1 + c2·g2 + …, for the names of cofactors and generators."""
    terms = [Math(f"{c.text}*{g.text}", f"{c.latex} {g.latex}") for c, g in pairs] or [math("0")]
    return Math(" + ".join(term.text for term in terms), " + ".join(term.latex for term in terms))


def _theta_rules(narrator: Narrator, lemma: InThetaIdeal) -> Iterator[Block]:
    """An equation for each atom that is not itself a variable of the theta ring."""
    setting = lemma.setting
    for a in sorted((a for a in lemma.polynomial.atoms() if not a.is_grade), key=Atom.sort_key):
        c, value = setting.rule(a)
        if (image := setting.in_atoms(value).scaled(c)) != Combination.of(a):
            unit = Combination.constant(narrator.printer.parts(a)[0]) ** -1
            yield show(narrator.formula(Combination.of(a) * unit), "=", narrator.formula(image * unit))


def _theta_multiples(narrator: Narrator, lemma: InThetaIdeal) -> list[_Multiple]:
    """The multiples of generators that add up to the left side."""
    setting = lemma.setting
    cofactors = dict.fromkeys(_THETA_GENERATORS, Combination({}))
    for grade, division in setting.divisions(lemma.polynomial.scaled(narrator.tidying(lemma.polynomial))).items():
        for name, part in ring.over_paper_generators(division.cofactors).items():
            cofactors[name] += setting.in_atoms(part, grade) * setting.in_atoms(ring.PAPER_DENOMINATOR) ** -1
    used = [name for name, cofactor in cofactors.items() if cofactor]
    return [_Multiple(indexed("c", i), cofactors[name], _THETA_GENERATORS[name]) for i, name in enumerate(used, 1)]


def _in_theta_ideal(narrator: Narrator, lemma: InThetaIdeal) -> Iterator[Block]:
    rules, multiples = list(_theta_rules(narrator, lemma)), _theta_multiples(narrator, lemma)
    if rules:
        yield say("The classical rules for derivatives and multiples (DLMF 20.4, 20.7, 20.13 and 23.6) give")
        yield from rules
    opening = "With these substituted, the left side" if rules else "The left side"
    if not multiples:
        yield say(opening, " cancels.")
        return
    yield say(opening, " is ", sum_of_products([(m.letter, m.generator.symbol) for m in multiples]), ", where")
    sources: list[Piece] = []
    for letter, cofactor, generator in multiples:
        yield show(generator.symbol, "=", narrator.formula(lemma.setting.in_atoms(generator.polynomial)))
        yield show(letter, "=", narrator.formula(cofactor))
        sources += [", " if sources else "", math(generator.symbol, "= 0"), f" ({generator.source})"]
    yield say("Multiplying out confirms this, and ", *sources, ".")


def valence_argument(narrator: Narrator, part: Part) -> Iterator[Block]:
    """Why a modular form that vanishes past its bound is zero, with the table of its orders."""
    terms = [monomial for monomial, _ in part.polynomial.sorted_terms()]
    factor = part.scale * narrator.printer.unit
    if not narrator.printer.in_tau and part.scale != 1:
        yield say("Replace ", math("q"), " by ", Math(f"q^({part.scale})", f"q^{{{part.scale}}}"), ".")
    elif narrator.printer.in_tau and factor != 1:
        yield say("Replace ", TAU, " by ", math(Num(factor), _TIMES, TAU), ".")
    quasi = "quasimodular" if any(depth_lowered(Combination.of(a)) for a in part.polynomial.atoms()) else "modular"
    exact = all(a.is_unit for a in part.polynomial.atoms())
    yield say(
        f"By the transformation laws, each term is a {quasi} form of weight ",
        rational_math(part.weight),
        " on ",
        group_math(part.group),
        f", a group of index {part.group.index}; all have the same multiplier, and none has a pole in the upper half "
        f"plane. At the cusps, in the local parameters, their orders are{'' if exact else ' at least'}:",
    )
    columns: dict[Piece, list[Fraction]] = {}
    if len(terms) <= _MOST_COLUMNS:
        columns = {f"term {i}": part.orders(monomial) for i, monomial in enumerate(terms, 1)}
    yield order_table(part.group.cusps, {**columns, "least": part.least_orders})
    total = part.weight * part.group.index / 12
    yield say(
        "By the valence formula, the orders of a non-zero modular form of this weight add up to at most ",
        rational_math(total),
        ". The finite cusps take at least ",
        rational_math(total - part.bound),
        ", so its order at infinity is at most ",
        rational_math(part.bound),
        ". Exact expansion shows that every coefficient up to that order is zero.",
    )


def _by_valence(narrator: Narrator, lemma: ByValence) -> Iterator[Block]:
    if lemma.lowered:
        yield say(
            "As a polynomial in ",
            indexed("E", 2),
            f" over modular forms, the left side has a derivative that {narrator.because(lemma.lowered)}. "
            "So it is modular, although its terms need not be.",
        )
    yield from valence_argument(narrator, lemma.part.general() if isinstance(lemma.part, EtaPart) else lemma.part)


def _by_zeros(narrator: Narrator, lemma: ByZeros) -> Iterator[Block]:
    lattice, write = lemma.lattice, narrator.printer.point
    x = math(write(Point(((lattice.variable, Fraction(1)),))))
    lowered = f"; the terms that its derivatives add are governed by its lowered form, which {narrator.because(lemma.lowered)}"
    yield say(
        "The left side is entire in ",
        x,
        ". A shift by ",
        math(write(Point(real=lattice.real))),
        " or by ",
        math(write(Point(tau=lattice.tau))),
        f" multiplies all its terms by one exponential factor{lowered if lemma.lowered else ''}. By the argument "
        f"principle it is zero or has exactly {lemma.zeros} zero{'s' * (lemma.zeros != 1)} in a period parallelogram. "
        f"But it has {lemma.zeros + 1}:",
    )
    for point, steps in lemma.points:
        claims = (f"{f'its derivative of order {k}' if k else 'it'} {narrator.because(s)}" for k, s in enumerate(steps))
        yield say("At ", math(x, "=", write(point)), f" {'; '.join(claims)}.")


def _rewritten(narrator: Narrator, lemma: Rewritten) -> Iterator[Block]:
    how = {
        "weierstrass": "Weierstrass's function written in theta functions (DLMF 23.6(i))",
        "products": "its products in canonical form, by Jacobi's triple product",
        "free products": "its products in the variables split to a common base",
    }
    yield say(f"With {how[lemma.rule]}, the left side {narrator.because(lemma.result)}.")


def _roots_reduced(narrator: Narrator, lemma: RootsReduced) -> Iterator[Block]:
    yield say("Each root of a series here starts with the coefficient 1, and each root of a number is positive.")
    for known in lemma.products:
        yield say(f"A radicand is a product, since the difference {narrator.because(known.lemma)}:")
        yield show(narrator.formula(known.radicand), "=", narrator.formula(known.product))
    yield say(
        f"With {'these products, and with ' * bool(lemma.products)}the whole powers taken out of the roots, the left side "
        f"is a product of powers of the radicands times a sum that {narrator.because(lemma.result)}."
    )


def _by_norm(narrator: Narrator, lemma: ByNorm) -> Iterator[Block]:
    yield say(f"Multiply by each root of unity of the order {lemma.count} the root of")
    yield show(narrator.formula(lemma.radicand))
    yield say(
        f"The left side then has {lemma.count} conjugates, itself among them, and their product "
        f"{narrator.because(lemma.norm)}. Exact expansion shows a non-zero term in the series of each other conjugate. "
        "So it is the left side that vanishes."
    )


def _combined(narrator: Narrator, lemma: Combined) -> Iterator[Block]:
    names = ", ".join(dict.fromkeys(narrator.name(step) for _, step in lemma.summands))
    has_roots = any(isinstance(c, Cyclotomic) for cofactor, _ in lemma.summands for c in cofactor.terms.values())
    key = "their transformation laws" + " and the roots of unity in their coefficients" * has_roots
    yield say(f"Sorted by {key}, the terms fall into {len(lemma.summands)} parts, which vanish by {names}.")


def _in_level_ideal(narrator: Narrator, lemma: InLevelIdeal) -> Iterator[Block]:
    """The multiples of the generators, of which a long list is cut short, and why the generators are zero."""
    summands, terms = lemma.summands, len(lemma.steps)
    shown = summands[:_MOST_GENERATORS]
    is_short = len(shown) == len(summands) and terms <= _MOST_COFACTOR_TERMS
    pairs = [(indexed("c", i), indexed("g", i)) for i in range(1, len(shown) + 1)]
    opening = f"The left side has the normal form 0 modulo the ideal of level {lemma.level}: it is "
    if is_short:
        yield say(opening, sum_of_products(pairs), ", with")
    else:
        yield say(
            opening,
            f"a sum of multiples of elements of the reduced basis, {len(summands):,} in number. The cofactors have "
            f"{terms:,} terms in all, and the certificate lists them. The division begins with",
        )
    tidying = narrator.tidying(lemma.polynomial)
    for (c, g), (cofactor, generator) in zip(pairs, shown, strict=True):
        yield show(g, "=", narrator.formula(generator.polynomial))
        if is_short:
            yield show(c, "=", narrator.formula(cofactor.scaled(tidying)))
    if len(summands) == 1:
        yield say("It remains to show that ", math(pairs[0][1], "= 0"), ".")
        yield from _by_valence(narrator, summands[0][1])
        return
    factor = lemma.scale * narrator.printer.unit
    rescaling: list[Piece] = [] if factor == 1 else ["with ", math(Num(factor), _TIMES, TAU), " for ", TAU, ", "]
    yield say(
        "Each of these elements is zero: ",
        *rescaling,
        "its terms are modular forms of one weight and multiplier on ",
        group_math(gamma0(lemma.level)),
        ", by Newman's conditions, and exact expansion shows that it vanishes past the order that the valence formula "
        "allows. The highest of these bounds is ",
        rational_math(max(generator.part.bound for _, generator in summands)),
        ".",
    )


ARGUMENTS: dict[type, Callable[[Narrator, Any], Iterator[Block]]] = {
    InThetaIdeal: _in_theta_ideal,
    ByValence: _by_valence,
    ByZeros: _by_zeros,
    Rewritten: _rewritten,
    RootsReduced: _roots_reduced,
    ByNorm: _by_norm,
    InLevelIdeal: _in_level_ideal,
    Combined: _combined,
}
