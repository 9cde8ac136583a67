"""Rigorous intervals for expressions, by Arb, straight from the tree. They disprove; they never prove."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from fractions import Fraction
from itertools import product
from math import factorial, lcm, prod

from flint import acb, acb_series, arb, ctx, fmpq

from idealtheta.bounds import require
from idealtheta.errors import UnsupportedError
from idealtheta.language.linear import rational_value
from idealtheta.language.tree import Add, Call, Expr, Mul, Nome, Num, Pow, Sym, kind_of, walk

_MOST_FACTORS = 20_000
_MOST_BRANCHES = 64
_HEIGHTS = (Fraction(11, 10), Fraction(1, 3))
_DENOMINATOR = 1009  # of the variables' values, which are then in general position


def _exact(x: int | Fraction) -> acb:
    return acb(fmpq(x.numerator, x.denominator))


def _pochhammer(a: acb, b: acb) -> acb:
    """(a; b)_∞. The factors left out lie within exp(|a|/(1 − |b|)) − 1 of 1."""
    if not abs(b) < 1:
        return acb("nan")
    value, small = acb(1), arb(2) ** -ctx.prec
    for _ in range(_MOST_FACTORS):
        if abs(a) < small:
            break
        value, a = value * (1 - a), a * b
    error = arb(0, (abs(a) / (1 - abs(b))).expm1().upper())
    return value * acb(1 + error, error)


def _euler(x: acb) -> acb:
    return _pochhammer(x, x)


def _ramanujan_f(a: acb, b: acb | None = None) -> acb:
    b = -a * a if b is None else b
    return _pochhammer(-a, a * b) * _pochhammer(-b, a * b) * _euler(a * b)


def _rogers_ramanujan(x: acb, residue: int) -> acb:
    return 1 / (_pochhammer(x**residue, x**5) * _pochhammer(x ** (5 - residue), x**5))


def _root(x: acb, exponent: Fraction) -> acb:
    """The positive power of a power of q."""
    if not x.real > 0:
        raise UnsupportedError("the branch of a root is not clear")
    return (x.log() * _exact(exponent)).exp()


def _derivative(function: Callable[[acb_series], acb_series], z: acb, order: int) -> acb:
    """The derivative of function(z/π) in z."""
    cap, ctx.cap = ctx.cap, order + 1
    try:
        return function(acb_series([z / acb.pi(), 1 / acb.pi()]))[order] * factorial(order)
    finally:
        ctx.cap = cap


def _theta(j: int, z: acb, tau: acb, order: int = 0) -> acb:
    if not tau.imag > 0:
        return acb("nan")
    return _derivative(lambda x: x.modular_theta(tau)[j - 1], z, order)


def _eisenstein(weight: int, tau: acb) -> acb:
    if weight == 2:
        return -_theta(1, acb(0), tau, 3) / _theta(1, acb(0), tau, 1)
    a, b, c = (_theta(j, acb(0), tau) ** 4 for j in (2, 3, 4))
    return (a * a + b * b + c * c) / 2 if weight == 4 else (a + b) * (b + c) * (c - a) / 2


_OF_ARGUMENTS: dict[str, Callable[..., acb]] = {
    "eta": acb.modular_eta,
    "j": acb.modular_j,
    "lambda": acb.modular_lambda,
    "E2": lambda tau: _eisenstein(2, tau),
    "E4": lambda tau: _eisenstein(4, tau),
    "E6": lambda tau: _eisenstein(6, tau),
    "etaq": lambda x: _root(x, Fraction(1, 24)) * _euler(x),
    "qpoch": _pochhammer,
    "f": _ramanujan_f,
    "phi": lambda x: _ramanujan_f(x, x),
    "psi": lambda x: _ramanujan_f(x, x**3),
    "chi": lambda x: _pochhammer(-x, x * x),
    "G": lambda x: _rogers_ramanujan(x, 1),
    "H": lambda x: _rogers_ramanujan(x, 2),
    "R": lambda x: _root(x, Fraction(1, 5)) * _rogers_ramanujan(x, 2) / _rogers_ramanujan(x, 1),
    "a": lambda x: (_euler(x) ** 3 + 9 * x * _euler(x**9) ** 3) / _euler(x**3),
    "b": lambda x: _euler(x) ** 3 / _euler(x**3),
    "c": lambda x: 3 * _root(x, Fraction(1, 3)) * _euler(x**3) ** 3 / _euler(x),
    "exp": acb.exp,
}
_JACOBI_QUOTIENTS = {"sn": (1, 3, 2), "cn": (2, 4, 2), "dn": (3, 4, 3)}


class Evaluator:
    """Values at τ = i·height and at rational values of the variables. There q is positive, so its roots are too."""

    def __init__(
        self,
        nome: Nome,
        height: Fraction,
        variables: Mapping[str, Fraction],
        branches: Mapping[Expr, int] | None = None,
    ) -> None:
        """`branches` adds multiples of 2πi to the logarithms of some radicands."""
        self._branches = branches or {}
        self._tau = acb(0, _exact(height).real)
        self._q = acb((-arb.pi() * self._tau.imag * (1 if nome == "theta" else 2)).exp())
        self._symbols = {name: _exact(x) for name, x in variables.items()}
        self._symbols |= {"I": acb(0, 1), "pi": acb.pi(), "tau": self._tau, "q": self._q}
        self._known: dict[int, tuple[Expr, acb]] = {}

    def __call__(self, node: Expr) -> acb:
        """An interval that holds the value; it is not finite at a pole or outside the domain."""
        if id(node) not in self._known:
            self._known[id(node)] = node, self._value(node)
        return self._known[id(node)][1]

    def _value(self, node: Expr) -> acb:
        if isinstance(node, Num):
            return _exact(node.value)
        if isinstance(node, Sym):
            return self._symbols[node.name]
        if isinstance(node, Add):
            return sum(map(self, node.terms), acb(0))
        if isinstance(node, Mul):
            value = acb(1)
            for factor in node.factors:
                value *= self(factor)
            return value
        if isinstance(node, Pow):
            return self._power(node.base, rational_value(node.exponent))
        if isinstance(node, Call):
            return self._call(node)
        raise UnsupportedError(f"{kind_of(node)} has no numerical evaluation")

    def _power(self, base: Expr, exponent: Fraction) -> acb:
        require("exponent", abs(exponent.numerator), "an exponent")
        if exponent.denominator == 1:
            return self(base) ** exponent.numerator
        return self(base) ** _exact(exponent) * _exact(2 * exponent * self._branches.get(base, 0)).exp_pi_i()

    def _call(self, node: Call) -> acb:
        name, tau = node.name, self._tau
        require("derivative", node.order, "the order of a derivative")
        if name == "sqrt":
            return self._power(node.args[0], Fraction(1, 2))
        if name == "sift":
            raise UnsupportedError("a dissection has no numerical evaluation")
        values = [self(argument) for argument in node.args]
        if name in _OF_ARGUMENTS:
            return _OF_ARGUMENTS[name](*values)
        if name == "euler":
            return _euler(self._q ** values[0])
        if name == "jtheta":
            if (j := rational_value(node.args[0])) not in (1, 2, 3, 4):
                return acb("nan")
            return _theta(int(j), values[1], values[2].log() / acb(0, arb.pi()), node.order)
        if name == "wp":
            return _derivative(lambda x: x.elliptic_p(tau), values[0], node.order) / acb.pi() ** 2
        if name in _JACOBI_QUOTIENTS and not node.order:
            i, k, m = _JACOBI_QUOTIENTS[name]
            z, zero = values[0] / _theta(3, acb(0), tau) ** 2, acb(0)
            return _theta(i, z, tau) * _theta(k, zero, tau) / (_theta(4, z, tau) * _theta(m, zero, tau))
        if name.startswith("theta"):
            return _theta(int(name[-1]), values[0], values[1] if len(values) == 2 else tau, node.order)
        raise UnsupportedError(f"{name} has no numerical evaluation")


def _has_one_root(base: Expr) -> bool:
    """Whether all readers take the principal root: of a number, or of a positive number times a power of q."""
    nodes = list(walk(base))
    if not any(isinstance(node, Call) for node in nodes) and {n.name for n in nodes if isinstance(n, Sym)} <= {
        "I",
        "pi",
    }:
        return True
    if isinstance(base, Mul):
        return all(_is_positive(factor) for factor in base.factors)
    return _is_positive(base)


def _is_positive(node: Expr) -> bool:
    while isinstance(node, Pow):
        node = node.base
    return node == Sym("q") or (isinstance(node, Num) and node.value > 0)


def _branches(node: Expr) -> list[dict[Expr, int]]:
    """Every way to choose the roots of functions in an expression, the principal one first; none if they are too many.

    The branch that an author means, such as the one with a q-series, need not be principal at a given point.
    """
    orders: dict[Expr, int] = {}
    for part in walk(node):
        if isinstance(part, Pow) and (order := rational_value(part.exponent).denominator) > 1:
            base = part.base
        elif isinstance(part, Call) and part.name == "sqrt":
            base, order = part.args[0], 2
        else:
            continue
        if not _has_one_root(base):
            orders[base] = lcm(order, orders.get(base, 1))
    if prod(orders.values()) > _MOST_BRANCHES:
        return []
    return [dict(zip(orders, choice, strict=True)) for choice in product(*map(range, orders.values()))]


def free_variables(node: Expr) -> list[str]:
    """The free variables of an expression, in alphabetical order."""
    return sorted({leaf.name for leaf in walk(node) if isinstance(leaf, Sym)} - {"I", "pi", "tau", "q"})


@dataclass(frozen=True)
class Interval:
    """A point, and an interval around the value there that excludes zero."""

    point: tuple[tuple[str, str], ...]
    value: str

    def __str__(self) -> str:
        return f"is {self.value} at {', '.join(f'{name} = {x}' for name, x in self.point)}"

    def record(self) -> dict[str, object]:
        """For JSON."""
        return {"kind": "interval", "point": dict(self.point), "interval": self.value}


def excluding_interval(node: Expr, nome: Nome, most_bits: int) -> Interval | None:
    """An interval that shows the expression not to be zero, if one is found at up to this precision.

    Its roots of functions are principal, and no other choice of them may give zero either.
    """
    names, branches = free_variables(node), _branches(node)
    bits = 64
    while branches and bits <= most_bits:
        for attempt, height in enumerate(_HEIGHTS):
            values = {
                name: Fraction(pow(101 + attempt, k + 1, _DENOMINATOR), _DENOMINATOR) for k, name in enumerate(names)
            }
            with ctx.workprec(bits):
                try:
                    value, *others = (Evaluator(nome, height, values, branch)(node) for branch in branches)
                except UnsupportedError:
                    continue
                if all(x.is_finite() and not x.contains(0) for x in (value, *others)):
                    point = (("tau", f"{height}*I"), *((name, str(x)) for name, x in values.items()))
                    return Interval(point, value.str(8).replace("]j", "]*I").replace("j", "*I"))
        bits *= 4
    return None
