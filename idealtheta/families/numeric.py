"""Rigorous intervals for expressions, by Arb, straight from the tree. They disprove; they never prove."""

from collections.abc import Mapping
from dataclasses import dataclass
from fractions import Fraction
from itertools import product
from math import lcm, prod

from flint import acb, arb

from idealtheta.bounds import require
from idealtheta.errors import UnsupportedError
from idealtheta.families.calls import integer_argument, resolved, unclear_root, written_logarithm
from idealtheta.families.function import Function
from idealtheta.families.gauss import may_hold_series
from idealtheta.families.intervals import exact, exact_real
from idealtheta.families.trees import as_power, free_variables
from idealtheta.language.linear import rational_value
from idealtheta.language.nodes import calls_of
from idealtheta.language.numbers import is_number
from idealtheta.language.shapes import factors_of
from idealtheta.language.signatures import INTEGER, NOME, PERIOD, Argument
from idealtheta.language.tree import Add, Call, Expr, Mul, Nome, Num, Pow, Sum, Sym, children, kind_of, symbols, walk
from idealtheta.precision import working_precision

_MOST_BRANCHES = 64
_CLEAR_BITS = 10
_HEIGHTS = (Fraction(11, 10), Fraction(1, 3))
_BESIDE_THE_AXIS = Fraction(-1, 10**9)  # too little to turn a nome across the negative axis
_DENOMINATOR = 1009  # of the variables' values, which are then in general position


class Evaluator:
    """Values at τ = i·height and at rational values of the variables. There q is positive, so its roots are too.

    Make it and call it within `working_precision`.
    """

    def __init__(
        self,
        nome: Nome,
        height: Fraction,
        variables: Mapping[str, Fraction],
        branches: Mapping[Expr, int] | None = None,
        real: Fraction = Fraction(0),
    ) -> None:
        """`branches` adds multiples of 2πi to the logarithms of some radicands. τ may have a tiny `real` part."""
        self._branches = branches or {}
        self._tau = acb(exact_real(real), exact_real(height))
        self._q = (self._tau * (1 if nome == "theta" else 2)).exp_pi_i()
        self._symbols = {name: exact(x) for name, x in variables.items()}
        self._symbols |= {"I": acb(0, 1), "pi": acb.pi(), "tau": self._tau, "q": self._q}
        self._known: dict[int, tuple[Expr, acb]] = {}

    def __call__(self, node: Expr) -> acb:
        """An interval that holds the value; it is not finite at a pole or outside the domain."""
        if id(node) not in self._known:
            value = self._value(node)
            self._known[id(node)] = node, acb("nan") if self._hides_a_pole(node) else value
        return self._known[id(node)][1]

    def _hides_a_pole(self, node: Expr) -> bool:
        """Arb takes x⁰ and an empty product to be 1, even where x has no value."""
        parts = children(node) if isinstance(node, Pow | Call) else ()
        return any(id(part) in self._known and not self._known[id(part)][1].is_finite() for part in parts)

    def _value(self, node: Expr) -> acb:
        if isinstance(node, Num):
            return exact(node.value)
        if isinstance(node, Sym):
            return self._symbols[node.name]
        if isinstance(node, Add):
            return sum(map(self, node.terms), acb(0))
        if isinstance(node, Mul):
            return prod(map(self, node.factors), start=acb(1))
        if isinstance(node, Pow):
            return self._power(node.base, rational_value(node.exponent))
        if isinstance(node, Call):
            return self._call(node)
        if isinstance(node, Sum) and may_hold_series(node):
            from idealtheta.families.hypergeometric.intervals import sum_interval
            from idealtheta.families.hypergeometric.occurrences import occurrence

            if found := occurrence(node):
                return sum_interval(found, self)
        raise UnsupportedError(f"no method decides statements with {kind_of(node)}")

    def _power(self, base: Expr, exponent: Fraction) -> acb:
        require("exponent", abs(exponent.numerator), "an exponent")
        if exponent.denominator == 1:
            return self(base) ** exponent.numerator
        return self(base) ** exact(exponent) * self._branch(base, exponent)

    def _branch(self, base: Expr, exponent: Fraction) -> acb:
        """The chosen power of a radicand over the principal one."""
        return exact(2 * exponent * self._branches.get(base, 0)).exp_pi_i()

    def _call(self, node: Call) -> acb:
        function, arguments, options = resolved(node)
        if not function.has_interval:  # known before any argument is worked out
            raise UnsupportedError(f"{function.name} has no numerical evaluation")
        converted = [self._argument(function, kind, argument) for kind, argument in arguments]
        value = function.interval(*converted, **options)
        return value * self._branch(node.args[0], Fraction(1, 2)) if node.name == "sqrt" else value

    def _argument(self, function: Function, kind: Argument, node: Expr) -> acb | int:
        if kind is INTEGER:
            return integer_argument(function, node)
        if kind is NOME and function.carries_root:
            return self._logarithm(function, node) / acb(0, 2 * arb.pi())
        if kind is PERIOD and _looks_like_a_nome(node):
            raise UnsupportedError(f"{function.name} takes a point of the upper half plane here, not a nome")
        return self(node)

    def _logarithm(self, function: Function, nome: Expr) -> acb:
        if (written := written_logarithm(function, nome)) is not None:
            return self(written)
        x = self(nome)
        if not (x.real > 0 and x.imag.contains(0)):
            raise unclear_root(function)
        return x.log()


def _looks_like_a_nome(node: Expr) -> bool:
    """Whether it holds q or an exponential of τ. That may lie in the upper half plane, but is not meant as a period."""
    exponents = (call.args[0] for call in calls_of({"exp"}, node))
    return "q" in symbols(node) or "tau" in symbols(*exponents)


def _has_one_root(base: Expr) -> bool:
    """Whether all readers take the principal root: of a number, of a form in τ, or of a positive multiple of a power of q."""
    if not any(isinstance(node, Call) for node in walk(base)) and symbols(base) <= {"I", "pi", "tau"}:
        return True
    return all(map(_is_positive, factors_of(base)))


def _is_positive(node: Expr) -> bool:
    while isinstance(node, Pow):
        node = node.base
    return node == Sym("q") or (isinstance(node, Num) and node.value > 0)


def _roots(node: Expr) -> list[tuple[Expr, int]]:
    """The radicands in an expression, each with the order of its root."""
    powers = filter(None, map(as_power, walk(node)))
    return [(base, e.denominator) for base, e in powers if e.denominator > 1]


def _branches(node: Expr) -> list[dict[Expr, int]]:
    """Every way to choose the roots of functions in an expression, the principal one first; none if they are too many.

    The branch that an author means, such as the one with a q-series, need not be principal at a given point.
    """
    orders: dict[Expr, int] = {}
    for base, order in _roots(node):
        if not _has_one_root(base):
            orders[base] = lcm(order, orders.get(base, 1))
    if prod(orders.values()) > _MOST_BRANCHES:
        return []
    return [dict(zip(orders, choice, strict=True)) for choice in product(*map(range, orders.values()))]


def _has_root_of_tau(node: Expr) -> bool:
    """Whether it has a root such as √(iτ), whose cut may be the imaginary axis, and no root of a function."""
    radicands = [base for base, _ in _roots(node)]
    return "tau" in symbols(*radicands) and all(map(_has_one_root, radicands))


@dataclass(frozen=True)
class Interval:
    """A point, and an interval around the value there that excludes zero."""

    point: tuple[tuple[str, str], ...]
    value: str

    def __str__(self) -> str:
        point = ", ".join(f"{name} = {x}" for name, x in self.point)
        return f"is {self.value} at {point}" if point else f"is {self.value}"

    def record(self) -> dict[str, object]:
        """For JSON."""
        return {"kind": "interval", "point": dict(self.point), "interval": self.value}


def interval_text(value: acb) -> str:
    """The first digits of an interval that excludes 0, for a witness. Without `more`, Arb widens a vague one to hold 0."""
    is_vague = all(part.rel_accuracy_bits() < _CLEAR_BITS or part.is_zero() for part in (value.real, value.imag))
    return str(value.str(8, more=is_vague)).replace("j", "*I")


def _general_values(names: list[str], attempt: int) -> dict[str, Fraction]:
    return {name: Fraction(pow(101 + attempt, k, _DENOMINATOR), _DENOMINATOR) for k, name in enumerate(names, 1)}


def excluding_interval(node: Expr, nome: Nome, most_bits: int) -> Interval | None:
    """An interval that shows the expression not to be zero, if one is found at up to this precision.

    Its roots of functions are principal, and no other choice of them may give zero either.
    """
    if may_hold_series(node):
        from idealtheta.families.hypergeometric.occurrences import depends_on_sheet

        if depends_on_sheet(node):
            return None
    is_plain_number = may_hold_series(node) and is_number(node)
    names, branches = free_variables(node), [{}] if is_plain_number else _branches(node)
    bits = 64
    points = [(Fraction(0), height) for height in _HEIGHTS]
    if not is_plain_number and _has_root_of_tau(node):
        points.append((_BESIDE_THE_AXIS, _HEIGHTS[0]))
    while branches and bits <= most_bits:
        for attempt, (real, height) in enumerate(points):
            values = _general_values(names, attempt)
            with working_precision(bits):
                try:
                    value, *others = (Evaluator(nome, height, values, branch, real)(node) for branch in branches)
                except UnsupportedError:
                    continue
                if all(x.is_finite() and not x.contains(0) for x in (value, *others)):
                    tau = f"{real} + {height}*I" if real else f"{height}*I"
                    point = (("tau", tau), *((name, str(x)) for name, x in values.items()))
                    return Interval(() if is_number(node) else point, interval_text(value))
        bits *= 4
    return None
