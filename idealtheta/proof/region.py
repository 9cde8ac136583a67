"""The region in which the sums of a proof converge, as inequalities."""

from collections.abc import Collection, Mapping
from fractions import Fraction
from typing import NamedTuple

from idealtheta.atoms.points import LinearForm, QPower
from idealtheta.families.bases import NewBase
from idealtheta.families.regions import SMALL_Q, essential
from idealtheta.families.variables import Role
from idealtheta.language import build, to_latex, to_text
from idealtheta.language.tree import Call, Expr, Num, Pow, Sym


class Bound(NamedTuple):
    """One side of an inequality, or a whole region, in both notations."""

    text: str
    latex: str


_ONE = Bound("1", "1")
_SIGNS = {Fraction(1): Bound("", ""), Fraction(-1): Bound("-", "-")}


def _is_additive(name: str, roles: Mapping[str, Role]) -> bool:
    return roles.get(name, "multiplicative") != "multiplicative"


def _linear(form: LinearForm, roles: Mapping[str, Role]) -> Expr:
    rescaling = Pow(Call("theta3", (build.ZERO,)), Num(-2))
    return build.total(
        build.product(build.number(c), Sym(name), rescaling if roles[name] == "rescaled" else build.ONE)
        for name, c in form
    )


def _size(x: QPower, roles: Mapping[str, Role]) -> Bound:
    """The absolute value of the factors that have positive exponents."""
    factors = [build.q_power(max(x.exponent, 0))]
    for name, c in ((name, c) for name, c in x.form if c > 0):
        if _is_additive(name, roles):
            factors.append(Call("exp", (build.product(build.IMAGINARY, _linear(((name, c),), roles)),)))
        else:
            factors.append(build.power(Sym(name), build.number(c)))
    monomial = build.product(*factors)
    return _ONE if monomial == build.ONE else Bound(f"|{to_text(monomial)}|", f"|{to_latex(monomial)}|")


def _strip(x: QPower, roles: Mapping[str, Role]) -> tuple[Bound, Bound]:
    """|q^r·exp(iz)| < 1 says r·log|q| < Im z."""
    lead = x.form[0][1]
    z, r = _linear(tuple((name, c / lead) for name, c in x.form), roles), x.exponent / lead
    height = Bound(f"Im({to_text(z)})", rf"\operatorname{{Im}}\left({to_latex(z)}\right)")
    factor = _SIGNS.get(r) or Bound(f"{r}*", to_latex(build.number(r)))
    edge = Bound(f"{factor.text}log|q|", rf"{factor.latex}\log|q|") if r else Bound("0", "0")
    return (edge, height) if lead > 0 else (height, edge)


def _inequality(x: QPower, roles: Mapping[str, Role]) -> tuple[Bound, Bound]:
    if x.form and all(_is_additive(name, roles) for name, _ in x.form):
        return _strip(x, roles)
    return _size(x, roles), _size(x.power(-1), roles)


def _is_between(bound: Bound) -> bool:
    """Whether two inequalities that meet there read well as one."""
    return bound != _ONE and bound.text != "0" and "log" not in bound.text


def _with_base(x: QPower, base: QPower) -> QPower:
    """A monomial with the base for its q."""
    return x._replace(exponent=0).times(base.roots(x.exponent.denominator)[0], x.exponent.numerator)


def written_region(conditions: Collection[QPower], roles: Mapping[str, Role], change: NewBase | None) -> Bound:
    """A region such as |q| < |x| < 1. If q stands for another base, that is put back."""
    listed = essential(conditions)
    chains: list[list[Bound]] = []
    if change and change.base:
        listed = [_with_base(x, change.base) for x in (SMALL_Q, *listed)]
    elif change:
        t = change.variable
        chains.append([Bound("0", "0"), Bound(f"Re({to_text(t)})", rf"\operatorname{{Re}} {to_latex(t)}")])
    for smaller, larger in (_inequality(x, roles) for x in listed):
        ends_there = next((chain for chain in chains if chain[-1] == smaller and _is_between(smaller)), None)
        starts_there = next((chain for chain in chains if chain[0] == larger and _is_between(larger)), None)
        if ends_there:
            ends_there.append(larger)
        elif starts_there:
            starts_there.insert(0, smaller)
        else:
            chains.append([smaller, larger])
    chains.sort()
    text = " and ".join(" < ".join(bound.text for bound in chain) for chain in chains)
    return Bound(text, r" \text{ and } ".join(" < ".join(bound.latex for bound in chain) for chain in chains))
