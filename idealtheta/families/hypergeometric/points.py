"""What it takes for a series at a number to be the value of its modular form at an imaginary quadratic point."""

from fractions import Fraction
from math import gcd, isqrt, lcm
from typing import NamedTuple, Self

from flint import acb, arb

from idealtheta.bounds import require
from idealtheta.errors import UnsupportedError
from idealtheta.families.hypergeometric.calculus import derived, over
from idealtheta.families.hypergeometric.equations import Evaluated
from idealtheta.families.hypergeometric.series import Occurrence
from idealtheta.families.hypergeometric.sheets import is_on_sheet, reciprocal_singularities
from idealtheta.families.hypergeometric.table import TableRow, X, at_multiple, rows
from idealtheta.fields.integers import squarefree_part
from idealtheta.language import build, to_text
from idealtheta.language.linear import linear_form
from idealtheta.language.tree import Call, Expr, Num
from idealtheta.precision import working_precision

_BITS = 64
_MOST_DERIVATIVES = 4


class FormRoot(NamedTuple):
    """The root of aτ² + bτ + c in the upper half plane, where a > 0 and b² < 4ac."""

    a: int
    b: int
    c: int

    @classmethod
    def of(cls, real: Fraction, norm: Fraction) -> Self:
        """The point with this real part and this |τ|²."""
        a = lcm((2 * real).denominator, norm.denominator)
        b, c = int(-2 * real * a), int(norm * a)
        common = gcd(a, b, c)
        return cls(a // common, b // common, c // common)

    @property
    def size(self) -> int:
        """The absolute value of the discriminant."""
        return 4 * self.a * self.c - self.b**2

    def ball(self) -> acb:
        """At the working precision."""
        return acb(-self.b, arb(self.size).sqrt()) / (2 * self.a)

    def tree(self, multiple: Fraction | int = 1) -> Expr:
        """multiple·τ."""
        require("expanded_size", self.size, "the discriminant of a point")
        inside = squarefree_part(self.size)
        outside = Fraction(multiple, 2 * self.a) * isqrt(self.size // inside)
        root = build.ONE if inside == 1 else Call("sqrt", (Num(inside),))
        imaginary = build.product(build.number(outside), build.IMAGINARY, root)
        return build.total((build.number(Fraction(-self.b * multiple, 2 * self.a)), imaginary)) if self.b else imaginary


def row_of(found: Occurrence) -> TableRow:
    """The modular form of a series."""
    if found.series not in rows():
        raise UnsupportedError("a hypergeometric series at a number is none of those whose modular form is known")
    return rows()[found.series]


def argument_of(found: Occurrence) -> Expr:
    """The value that the Hauptmodul must have."""
    return build.product(build.number(1 / row_of(found).scale), found.argument)


def _multiple(call: Call) -> Fraction:
    return Fraction(linear_form(call.args[0])["tau",])


def _derivative(call: Call) -> Expr:
    """That of η, E2, E4 or E6 at kτ, by Ramanujan's equations."""
    k = int(_multiple(call))
    e2, e4, e6 = (at_multiple(name, k) for name in ("E2", "E4", "E6"))
    if call.name == "eta":
        return build.product(build.number(Fraction(k, 24)), e2, call)
    other, denominator = {"E2": (e4, 12), "E4": (e6, 3), "E6": (build.power(e4, Num(2)), 2)}[call.name]
    return build.product(build.number(Fraction(k, denominator)), build.minus(build.product(e2, call), other))


def theta_derivatives(row: TableRow, count: int) -> list[Expr]:
    """f, θf, θ²f, … as functions of τ and `X`."""

    def rule(node: Expr) -> Expr | None:
        if isinstance(node, Call) and node.name != "sqrt":
            return _derivative(node)
        if node == X:
            return build.product(X, row.slope)
        return build.ZERO if isinstance(node, Num) else None

    if count > _MOST_DERIVATIVES:
        raise UnsupportedError(f"the polynomial in a summand has a degree above {_MOST_DERIVATIVES - 1}")
    found = [row.value] if row.derivative is None else [row.value, row.derivative]
    while len(found) < count:
        found.append(over(derived(found[-1], rule), row.slope))
    return found[:count]


def at(point: FormRoot, formula: Expr, x: Expr = X) -> Expr:
    """A formula of the table at a point, where the Hauptmodul is x."""

    def put(node: Expr) -> Expr:
        if isinstance(node, Call) and node.name != "sqrt":
            return Call(node.name, (point.tree(_multiple(node)),))
        return x if node == X else node

    return build.rewrite(formula, put)


def require_convergence(found: Occurrence, point: FormRoot) -> None:
    """A sum must lie inside its circle; or at −1 with terms that fall to 0, where Abel's theorem gives its value."""
    series, row = found.series, row_of(found)
    growth = sum(series.upper) - sum(series.lower) + len(found.weights) - 1
    if found.argument == build.MINUS_ONE and not series.inner and growth < 0:
        return
    with working_precision(_BITS):
        x = row.x.ball(point.ball())
        if not all(abs(x * inverse) < 1 for inverse in reciprocal_singularities(row.x)):
            raise UnsupportedError("a hypergeometric series is not shown to converge")


def at_point(found: Occurrence, point: FormRoot) -> Evaluated:
    """The value of a series at a number, given the point where its Hauptmodul is that number."""
    row, x = row_of(found), argument_of(found)
    if found.is_sum:
        require_convergence(found, point)
    with working_precision(_BITS):
        if not is_on_sheet(row.x, point.ball()):
            raise UnsupportedError(f"tau = {to_text(point.tree())} is not shown to lie on the sheet of the series")
    derivatives = [at(point, formula, x) for formula in theta_derivatives(row, len(found.weights))]
    return Evaluated(found.value(derivatives), ((at(point, row.x.tree()), x),))
