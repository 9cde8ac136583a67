"""Numbers, groups, cusps and orders as mathematics."""

from collections.abc import Mapping, Sequence
from fractions import Fraction

from idealtheta.modular.groups import Cusp, Group
from idealtheta.report.document import Math, Piece, Table
from idealtheta.report.formulas import formula


def rational_math(x: int | Fraction) -> Math:
    """A rational number, on one line."""
    return Math(str(x), str(x))


def power_math(base: int, exponent: int) -> Math:
    """A power that is not worked out."""
    if exponent == 1:
        return rational_math(base)
    return formula(f"{base}^({exponent})" if exponent < 0 else f"{base}^{exponent}")


def modulo_math(modulus: Math) -> Math:
    """The end of a congruence."""
    return Math(f"(mod {modulus.text})", rf"\pmod{{{modulus.latex}}}")


def group_math(group: Group) -> Math:
    """Γ₀(N), Γ₁(N) or Γ_H(N) with the generators of H."""
    name, _, rest = str(group).partition("(")
    return Math(str(group), rf"\Gamma_{name[-1]}({rest}", uses=(name,))


def _cusp_math(cusp: Cusp) -> Math:
    return Math(str(cusp), str(cusp).replace("oo", r"\infty"))


def order_table(cusps: Sequence[Cusp], columns: Mapping[Piece, Sequence[int | Fraction]]) -> Table:
    """One row for each cusp, with its width and an order from each column."""
    rows = (
        [_cusp_math(cusp), *map(rational_math, (cusp.width, *orders))]
        for cusp, *orders in zip(cusps, *columns.values(), strict=True)
    )
    return Table([["cusp", "width", *columns], *rows])


def with_domain(table: Table, group: Group, least_orders: Mapping[Cusp, int | Fraction]) -> Table:
    """The table, with a figure of the group's fundamental domain and these bounds, if the group is small enough."""

    def figure() -> str:
        from idealtheta.pictures.domain import can_be_drawn, domain_picture

        return domain_picture(group, least_orders, at_least=True).html() if can_be_drawn(group) else ""

    return table._replace(figure=figure if len(group.cusps) > 1 else None)
