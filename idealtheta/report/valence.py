"""The argument by the valence formula: why the terms are modular, what their orders are, and how far to expand."""

from collections.abc import Iterable, Iterator
from fractions import Fraction

from idealtheta.atoms.atom import Atom
from idealtheta.atoms.combination import Combination
from idealtheta.atoms.transformation import depth_lowered
from idealtheta.families.printing import product
from idealtheta.fields.cyclotomic import rational
from idealtheta.language import build
from idealtheta.modular.valence import Part, general
from idealtheta.proof.lemmas import Lemma
from idealtheta.proof.methods.valence import ByValence
from idealtheta.report.document import Block, Math, Piece, Table, listed, math
from idealtheta.report.formulas import formula
from idealtheta.report.narrator import Narrator, written_terms
from idealtheta.report.outline import below, is_long
from idealtheta.report.prose import prose, tell
from idealtheta.report.tables import group_math, order_table, rational_math, with_domain

_MOST_COLUMNS = 6
_MOST_ROWS = 16
_LAWS = {
    "eta": "$eta$ [DLMF, 23.18]",
    "theta": "the theta functions [DLMF, 20.7(viii)]",
    "eisenstein": "the Eisenstein series [Zagier]",
    "lambert": "the Eisenstein series with characters [Miyake]",
}


def _kinds(atoms: Iterable[Atom]) -> set[str]:
    """Those of the atoms, and of the atoms under their dissections."""
    kinds: set[str] = set()
    for a in atoms:
        kinds.add(a.kind)
        if a.kind == "sift":
            kinds |= _kinds(b for b, _ in a.body)
    return kinds


def _is_of_eta_quotients(part: Part) -> bool:
    return all(a.rescaled(part.scale).dilation for a in part.polynomial.atoms()) and part.group.is_gamma0


def is_quasimodular(p: Combination) -> bool:
    """Whether some factor holds E2."""
    return any(depth_lowered(Combination.of(a)) for a in p.atoms())


def free_of_e2(narrator: Narrator, name: Math, p: Combination, lemma: Lemma | None) -> Iterator[Block]:
    """Why a polynomial in quasimodular forms is modular. The lemma is about its derivative in E2."""
    factor = rational(Fraction(narrator.printer.unit, 24))
    partial = Math("partial", r"\partial")
    yield tell(
        "The factors of @name are quasimodular, that is, polynomials in @series whose coefficients are modular forms [KZ]. "
        "Let $partial$ be the derivative in $E2(tau)$ of such a polynomial. The transformation laws give",
        name=name,
        series=formula("E2(tau)", "E2"),
    )
    yield from narrator.derivation(p, partial, lambda x: depth_lowered(x).scaled(factor))
    yield tell("and $partial$ takes any other factor to 0. By the product rule,")
    summands = (depth_lowered(term).scaled(factor) for term in written_terms(p))
    yield narrator.vanishing(math(partial, name), summands, lemma)
    yield tell(
        "So @name does not change if $E2(tau)$ is replaced by $E2(tau) - 3/(pi*Im(tau))$, which transforms as a modular "
        "form of weight 2. What follows is said of its terms after this replacement.",
        name=name,
    )


def modularity(name: Math, part: Part, unit: int) -> Block:
    """The sentences that make a part a modular form. The statement's τ is `unit` times that of the atoms."""
    kinds, factor = _kinds(part.polynomial.atoms()), Fraction(part.scale * unit)
    text = "" if factor == 1 else "Take @name at @point in place of $tau$. "
    if "sift" in kinds:
        text += (
            "A dissection modulo $m$ of a form is a linear combination of its values at the $m$ points $(tau + l)/m$, and "
            "the group named next permutes these up to one common factor, as in [Radu]. "
        )
    laws = [prose(law) for kind, law in _LAWS.items() if kind in kinds]
    text += f"By the transformation law{'s' * (len(laws) > 1)} of @laws, each" if laws else "Each"
    text += f" term of @name transforms with the weight @weight under @group, a group of index {part.group.index}. "
    if len(part.polynomial.terms) == 1:
        text += "So"
    elif _is_of_eta_quotients(part):
        text += "The quotient of any two terms meets Newman's conditions [Newman], so"
    else:
        text += "Computed from these laws, the multipliers of all terms agree, so"
    text += " @name is a *modular form*."
    point = product(factor, [(build.TAU, 1)])
    return tell(text, name=name, point=point, laws=listed(laws), weight=part.weight, group=group_math(part.group))


def orders(part: Part) -> Iterator[Block]:
    """The orders of the terms at the cusps, or the sum of the least if the cusps are many."""
    cusps, p = part.group.cusps, part.polynomial
    by = "By Ligozat's formula [Ligozat]" if _is_of_eta_quotients(part) else "By the same laws"
    if len(cusps) > _MOST_ROWS:
        text = f"{by}, the least orders of the terms at the {len(cusps) - 1} finite cusps add up to at least @total."
        yield tell(text, total=sum(part.least_orders[1:]))
        return
    columns: dict[Piece, list[Fraction]] = {}
    if 1 < len(p.terms) <= _MOST_COLUMNS and not is_long(p):
        columns = {f"term {i}": part.orders(monomial) for i, (monomial, _) in enumerate(p.sorted_terms(), 1)}
    is_exact = bool(columns) and all(a.is_unit for a in p.atoms())
    yield tell(f"{by}, the terms have {'' if is_exact else 'at least '}these orders at the cusps.")
    table = order_table(cusps, {**columns, "least": part.least_orders})
    yield with_domain(table, part.group, dict(zip(cusps, part.least_orders, strict=True)))


def last_power(part: Part) -> Math:
    """The power of the statement's q that stands for the bound."""
    exponent = Fraction(part.bound / part.scale)
    return math(build.Q if exponent == 1 else build.power(build.Q, build.number(exponent)))


def by_valence(narrator: Narrator, lemma: ByValence) -> Iterator[Block]:
    """Why a modular form that vanishes past its bound is zero."""
    part, name = general(lemma.part), narrator.symbol(lemma)
    if is_quasimodular(part.polynomial):
        yield from free_of_e2(narrator, name, narrator.function(lemma), lemma.lowered)
    yield modularity(name, part, narrator.printer.unit)
    yield from orders(part)
    total = part.weight * part.group.index / 12
    if part.bound < part.least_orders[0]:
        but = "every term has a higher order there"
    else:
        original = " at the original $tau$" if part.scale * narrator.printer.unit != 1 else ""
        but = f"the exact expansion of @name{original} has no term up to and including @last"
    text = (
        "If it were not zero, its orders would add up to at most @total, by *the valence formula*. The finite cusps take "
        f"at least @finite, so its order at $oo$ would be at most @bound. But {but}."
    )
    yield tell(text, total=total, finite=total - part.bound, bound=part.bound, name=name, last=last_power(part))


def valence_summary(*lemmas: Lemma | None) -> Iterator[Block]:
    """A table of the uses of the valence formula at and below some lemmas."""
    parts = [general(lemma.part) for lemma in below(*lemmas) if isinstance(lemma, ByValence)]
    by_group: dict[str, list[Part]] = {}
    for part in parts:
        by_group.setdefault(str(part.group), []).append(part)
    if not parts:
        return
    yield tell(
        "In the end all rests on *modular forms* whose exact expansions vanish past the highest order at $oo$ that "
        "*the valence formula* allows. The certificate lists them. After a rescaling of $tau$, where one is needed, they "
        "belong to these groups."
    )
    rows: list[list[Piece]] = []
    for some in by_group.values():
        weight, bound = max(part.weight for part in some), max(part.bound for part in some)
        rows.append([group_math(some[0].group), rational_math(len(some)), rational_math(weight), rational_math(bound)])
    yield Table([["group", "forms", "highest weight", "highest order"], *rows])
