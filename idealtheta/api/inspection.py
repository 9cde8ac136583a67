"""`info`: what kind of modular form a function is."""

from collections.abc import Iterator
from dataclasses import dataclass
from fractions import Fraction
from math import lcm
from typing import TYPE_CHECKING

from idealtheta.api.expansion import series_in_q
from idealtheta.atoms.atom import Monomial
from idealtheta.atoms.combination import Combination, Quotient
from idealtheta.atoms.grades import Q, without_q
from idealtheta.atoms.matrices import Matrix
from idealtheta.atoms.transformation import depth_lowered, monomial_order, multiplier
from idealtheta.errors import InvalidInputError, UnsupportedError
from idealtheta.families.products import canonical_products
from idealtheta.families.trees import unit_of
from idealtheta.families.weierstrass import without_weierstrass
from idealtheta.fields.cyclotomic import root_of_unity
from idealtheta.fields.integers import divisors, kronecker
from idealtheta.modular import newman
from idealtheta.modular.groups import Cusp, Group, largest_group
from idealtheta.modular.valence import natural_scale, rescaled, twice_weight
from idealtheta.proof.decide import is_zero
from idealtheta.report.document import Block, say
from idealtheta.report.formulas import phrase
from idealtheta.report.tables import group_math, order_table, rational_math
from idealtheta.report.typesetting import typeset
from idealtheta.series.qseries import Exponent

if TYPE_CHECKING:
    from idealtheta.pictures.svg import Picture


@dataclass(frozen=True)
class Info:
    """q^power_of_q·F, at scale·τ, is a form of this weight on the group, with these orders at its cusps.

    Each order is in the cusp's local parameter. For a quasimodular F they are lower bounds.
    """

    weight: Fraction
    level: int
    group: str
    character: str
    orders: dict[str, Fraction]
    widths: dict[str, int]
    power_of_q: Fraction
    scale: int
    quasimodular: bool
    _group: Group

    def _blocks(self) -> Iterator[Block]:
        yield say("weight: ", rational_math(self.weight), ", quasimodular" if self.quasimodular else "")
        yield say(f"level: {self.level}, on ", group_math(self._group), f" of index {self._group.index}")
        yield say(*phrase(f"character: {self.character}"))
        if self.power_of_q:
            yield say(*phrase(f"after multiplying by q^({self.power_of_q})"))
        if self.scale != 1:
            yield say(*phrase(f"after replacing tau by {self.scale}*tau"))
        heading = "order at least" if self.quasimodular else "order"
        yield order_table(self._group.cusps, {heading: list(self.orders.values())})

    def __str__(self) -> str:
        return typeset(self._blocks(), "text")

    __repr__ = __str__

    def latex(self) -> str:
        """The same for the body of a LaTeX document."""
        return typeset(self._blocks(), "latex")

    def html(self) -> str:
        """The same as a fragment of HTML, with its formulas as TeX."""
        return typeset(self._blocks(), "html")

    def picture(self) -> "Picture":
        """The group's fundamental domain with the orders at its cusps, as SVG that shows itself in a notebook.

        >>> info("eta(tau)^2*eta(11*tau)^2").picture().svg.count("<polygon")
        12
        """
        from idealtheta.pictures.domain import domain_picture

        orders = dict(zip(self._group.cusps, self.orders.values(), strict=True))
        changes = [f"multiplying by q^({self.power_of_q})"] if self.power_of_q else []
        changes += [f"replacing τ by {self.scale}τ"] if self.scale != 1 else []
        remark = f"after {' and '.join(changes)}" if changes else ""
        return domain_picture(self._group, orders, at_least=self.quasimodular, remark=remark)

    def _repr_markdown_(self) -> str:
        return typeset(self._blocks(), "markdown")


def _as_polynomials(value: Quotient) -> list[Combination]:
    """The numerator and the denominator, in modular atoms and q. Only units have negative exponents."""
    shift, _ = value.numerator.cleared()
    below = Combination({frozenset((a, -e) for a, e in without_q(shift) if e < 0 and not a.is_unit): 1})
    parts = [canonical_products(without_weierstrass(p * below)) for p in (value.numerator, value.denominator())]
    if any(not a.is_modular and a is not Q for p in parts for a in p.atoms()):
        raise UnsupportedError("the function holds a sum, a product or a dissection that is not known to be modular")
    return parts


def _common(values: set[Fraction], what: str) -> Fraction:
    if len(values) > 1:
        raise InvalidInputError(f"the function is not modular: its terms differ in {what}")
    return values.pop()


class _Side:
    """A numerator or a denominator, as a power of q times a form. The `terms` are those of the form at scale·τ."""

    def __init__(self, p: Combination, scale: Fraction) -> None:
        self.power_of_q = _common({Fraction(dict(m).get(Q, 0), 24) for m in p.terms}, "the power of q that they lack")
        self._form = Combination({without_q(m): c for m, c in p.terms.items()})
        self.terms = [rescaled(m, scale) for m in self._form.terms]
        self.weight = _common({Fraction(twice_weight(term), 2) for term in self.terms}, "weight")

    def is_modular(self) -> bool:
        """Whether E2 drops out."""
        return is_zero(depth_lowered(self._form))

    def order(self, cusp: Cusp, is_bound_enough: bool) -> Fraction:
        """The order in q. The expansion settles what the terms leave open."""
        least, *others = sorted(monomial_order(term, cusp.a, cusp.c) for term in self.terms)
        if is_bound_enough or (all(a.is_unit for a in self._form.atoms()) and least not in others):
            return least
        from idealtheta.modular.cusp_expansion import expand_at_cusp

        scaled = Combination(dict(zip(self.terms, self._form.terms.values(), strict=True)))
        return Fraction(expand_at_cusp(Quotient(scaled), cusp.a, cusp.c, 1, 1).valuation)


def _turns(sides: list[list[Monomial]], gamma: Matrix) -> Exponent | None:
    """The multiplier of numerator over denominator, if the terms of each share one."""
    above, below = ({multiplier(term, gamma) for term in side} for side in sides)
    x, y = above.pop(), below.pop()
    return None if above or below or x is None or y is None else (x - y) % 1


def _discriminant(group: Group, weight: Fraction, turns: list[Exponent | None]) -> int | None:
    """That of a character of Γ₀(N) which is real, and has these turns at the group's diagonal generators."""
    if not group.is_gamma0:
        return None
    wanted = [(gamma.d, root_of_unity(turn or 0)) for gamma, turn in zip(group.generators()[2:], turns, strict=True)]
    candidates = (-f if weight % 2 else f for f in divisors(group.level))
    return next((x for x in candidates if x % 4 < 2 and all(kronecker(x, d) == value for d, value in wanted)), None)


def _character(sides: list[list[Monomial]], group: Group, weight: Fraction) -> str:
    at_t, _, *turns = (_turns(sides, gamma) for gamma in group.generators())
    if at_t:
        return f"a multiplier system, with the factor {root_of_unity(at_t)} for tau -> tau + 1"
    if all(a.dilation for side in sides for a, _ in side[0]):
        exponents = [(a.dilation, e) for side in sides for a, e in side[0]] + [(2, int(2 * weight))]
        kernel = newman.multiplier_class(1, exponents)[3] * (-1 if weight % 2 == 1 else 1)
        symbol = "trivial" if kernel == 1 else f"the Kronecker symbol ({kernel if kernel % 4 == 1 else 4 * kernel}/d)"
        return symbol + (", times the theta multiplier" if weight.denominator == 2 else "")
    if weight % 1 == 0 and (discriminant := _discriminant(group, weight, turns)) not in (None, 1):
        return f"the Kronecker symbol ({discriminant}/d)"
    values = [f"{root_of_unity(t or 0)} at {tuple(g)}" for t, g in zip(turns, group.generators()[2:], strict=True)]
    return "trivial" if not any(turns) and weight % 2 == 0 else ", ".join(values) or "trivial on Gamma1"


def _group_of(sides: list[list[Monomial]]) -> Group:
    """The terms' group; where the function has the period 1, at the level on which its multiplier is a character."""
    group = largest_group([term for side in sides for term in side])
    at_t, at_zero, *_ = turns = [_turns(sides, gamma) for gamma in group.generators()]
    if at_t is not None and None in turns:
        raise InvalidInputError(f"the terms differ in their multipliers on {group}; inspect them one by one")
    if at_t is None:
        raise InvalidInputError("the terms differ in their factors for tau -> tau + 1; inspect them one by one")
    if at_t or not at_zero:
        return group
    return largest_group([term for side in sides for term in side], group.level * at_zero.denominator)


def info(function: object, *, nome: str | None = None) -> Info:
    """The weight, level, character and orders at the cusps of a function of τ.

    >>> info("eta(tau)^2*eta(11*tau)^2").level
    11
    """
    value, chosen = series_in_q(function, nome)
    if is_zero(value.numerator):
        raise InvalidInputError("the function is zero, so it has no weight and no orders")
    parts = _as_polynomials(value)
    unit = unit_of(chosen)
    scale = lcm(*((natural_scale(p) * unit).numerator for p in parts if p.atoms() - {Q}))
    above, below = (_Side(p, Fraction(scale, unit)) for p in parts)
    sides = [above.terms, below.terms]
    group = _group_of(sides)
    weight = above.weight - below.weight
    quasimodular = not (above.is_modular() and below.is_modular())
    orders = [cusp.width * (above.order(cusp, quasimodular) - below.order(cusp, quasimodular)) for cusp in group.cusps]
    return Info(
        weight=weight,
        level=group.level,
        group=str(group),
        character=_character(sides, group, weight),
        orders=dict(zip(map(str, group.cusps), orders, strict=True)),
        widths={str(cusp): cusp.width for cusp in group.cusps},
        power_of_q=below.power_of_q - above.power_of_q,
        scale=scale,
        quasimodular=quasimodular,
        _group=group,
    )
