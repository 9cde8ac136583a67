"""What one function at its arguments may have been mistyped for."""

from collections.abc import Iterator
from fractions import Fraction
from typing import TypeAlias

from idealtheta.families.calls import is_elementary
from idealtheta.families.trees import free_variables
from idealtheta.language import build
from idealtheta.language.nodes import is_call
from idealtheta.language.shapes import factors_of, terms_of
from idealtheta.language.signatures import SIGNATURES, THETAS, Argument
from idealtheta.language.tree import Add, Call, Expr, Mul, Num, Statement, Sym, walk
from idealtheta.repair.edits import as_power, raised, with_child, without_coefficient

Variant: TypeAlias = tuple[float, Expr]
"""An expression, after its distance."""

_FAMILIES = (
    sorted(THETAS),
    ["phi", "psi", "chi", "f"],
    ["G", "H"],
    ["a", "b", "c"],
    ["E2", "E4", "E6"],
    ["sn", "cn", "dn"],
)
_ROLES = {
    Argument.LINEAR_FORM: "z",
    Argument.AMPLITUDE: "z",
    Argument.PERIOD: "tau",
    Argument.NOME: "q",
    Argument.MONOMIAL: "q",
    Argument.INTEGER: "whole",
    Argument.EXPONENT: "exponent",
}
_MOST_RESIDUES = 13
_MOST_BORROWED = 12


def _numbers(x: int | Fraction) -> Iterator[tuple[float, int | Fraction]]:
    """Numbers near x, or simple multiples of it."""
    step = Fraction(1, x.denominator)
    yield from ((1.2, y) for y in (x + step, x - step, 2 * x, Fraction(x, 2)))
    yield from ((1.4, y) for y in (x + 2 * step, x - 2 * step, 3 * x, Fraction(x, 3), 4 * x, Fraction(x, 4)))
    if x.denominator > 1:
        yield from ((1.4, Fraction(x.numerator, x.denominator + k)) for k in (1, -1))


def signed_power(sign: int, exponent: int | Fraction) -> Expr:
    """±q^exponent."""
    return build.product(Num(sign), build.q_power(exponent))


class Variants:
    """The variants of the calls in one statement, which may borrow its variables and its arguments."""

    def __init__(self, statement: Statement) -> None:
        nodes = list(walk(*statement.sides))
        self.variables = sorted({name for side in statement.sides for name in free_variables(side)})
        self.in_q = any(node == build.Q or is_call(node, "euler") for node in nodes)
        self._arguments: dict[str, dict[Expr, None]] = {}
        for call in (node for node in nodes if isinstance(node, Call)):
            for i, argument in enumerate(call.args):
                self._arguments.setdefault(_role(call, i), {})[argument] = None
        self._known: dict[Call, list[Variant]] = {}

    def __call__(self, call: Call) -> list[Variant]:
        """The variants, nearest first."""
        if call not in self._known:
            nearest: dict[Expr, float] = {}
            for distance, variant in sorted(self._of_call(call), key=lambda pair: pair[0]):
                nearest.setdefault(variant, distance)
            self._known[call] = [(distance, variant) for variant, distance in nearest.items() if variant != call]
        return self._known[call]

    def _of_call(self, call: Call) -> Iterator[Variant]:
        for family in _FAMILIES:
            if call.name in family and (call.name != "f" or len(call.args) == 1):
                yield from ((1.15, Call(name, call.args, call.order)) for name in family)
        if call.name in SIGNATURES and SIGNATURES[call.name].primes:
            orders = range(max(0, call.order - 2), call.order + 4)
            yield from ((1.2 + abs(k - call.order) / 20, Call(call.name, call.args, k)) for k in orders)
        if call.name in THETAS and call.args[0] == build.ZERO:  # at 0, only θ₁ has derivatives of odd order
            names = sorted(THETAS - {"theta1"}) if call.name == "theta1" else ["theta1"]
            adjacent = [k for k in (call.order - 1, call.order + 1) if k >= 0]
            yield from ((1.35, Call(name, call.args, k)) for name in names for k in adjacent)
        if call.name in THETAS and len(call.args) == 1:
            for factor in (Fraction(2), Fraction(1, 2)):
                yield 1.4, self.rescaled(call, factor)
        for i, argument in enumerate(call.args):
            role = _role(call, i)
            yield from ((distance, with_child(call, i, new)) for distance, new in self._of_argument(call, i, role))
            if role in ("z", "tau", "q") and len(self._arguments.get(role, ())) <= _MOST_BORROWED:
                others = (other for other in self._arguments.get(role, ()) if other != argument)
                yield from ((1.45, with_child(call, i, other)) for other in others)

    def _of_argument(self, call: Call, i: int, role: str) -> Iterator[Variant]:
        argument = call.args[i]
        if role == "index":
            yield from ((1.15, Num(j)) for j in (1, 2, 3, 4))
        elif role == "whole" and isinstance(argument, Num):
            yield from ((d, build.number(x)) for d, x in _numbers(argument.value) if x >= 0 and x.denominator == 1)
            if i == 2 and isinstance(modulus := call.args[1], Num) and modulus.value <= _MOST_RESIDUES:
                yield from ((1.4, Num(t)) for t in range(int(modulus.value)))
        elif role == "q" and (power := build.monomial(argument)):
            sign, exponent = power
            yield 1.1, signed_power(-sign, exponent)
            for distance, x in _numbers(exponent):
                if x > 0 and (x.denominator == 1 or x.denominator <= 2 * exponent.denominator):
                    yield distance, signed_power(sign, x)
        elif role == "series":
            yield from self._of_series(argument)
        elif argument == build.ZERO:
            yield from ((1.2, Sym(name)) for name in self.variables)
        else:
            yield from self._of_linear(argument)
            if role == "tau":
                yield from ((1.5, build.total((argument, Num(shift)))) for shift in (1, Fraction(1, 2)))

    def _of_linear(self, node: Expr) -> Iterator[Variant]:
        if isinstance(node, Add):
            for i, term in enumerate(node.terms):
                yield from ((distance, with_child(node, i, new)) for distance, new in self._of_linear(term))
            return
        c, rest = without_coefficient(node)
        yield 1.2, build.ZERO
        yield 1.1, build.negative(node)
        yield from ((distance, build.product(build.number(x), rest)) for distance, x in _numbers(c) if x)
        for i, factor in enumerate(factors_of(node)):
            changed: list[Variant] = []
            if isinstance(factor, Add):
                changed = [*self._of_linear(factor)]
            elif isinstance(factor, Sym) and factor.name in self.variables:
                changed = [(1.2, Sym(name)) for name in self.variables]
            yield from ((d, with_child(node, i, new) if isinstance(node, Mul) else new) for d, new in changed)

    def _of_series(self, node: Expr) -> Iterator[Variant]:
        if isinstance(node, Add | Mul):
            for i, part in enumerate(node.terms if isinstance(node, Add) else node.factors):
                yield from ((distance, with_child(node, i, new)) for distance, new in self._of_series(part))
            return
        base, exponent = as_power(node)
        if not isinstance(base, Num):
            yield from ((1.3, raised(base, x)) for x in (exponent + 1, exponent - 1, -exponent) if x)
        if isinstance(base, Call) and base.name != "sift":
            near = (pair for pair in self(base) if pair[0] < 1.3 and pair[1] != Call("euler", (build.ZERO,)))
            yield from ((distance + 0.1, raised(new, exponent)) for distance, new in near)

    def rescaled(self, call: Call, factor: Fraction) -> Call:
        """A function at factor·τ; the call itself if that cannot be written."""
        args = list(call.args)
        if call.name in THETAS and len(args) == 1:
            if self.in_q:
                return Call("jtheta", (Num(int(call.name[-1])), args[0], build.q_power(factor)), call.order)
            args.append(build.TAU)
            call = Call(call.name, tuple(args), call.order)
        for i, argument in enumerate(args):
            role = _role(call, i)
            if role == "tau":
                args[i] = build.total(
                    build.product(build.number(factor), term) if build.TAU in walk(term) else term
                    for term in terms_of(argument)
                )
            elif role == "q" and (power := build.monomial(argument)):
                args[i] = signed_power(power[0], power[1] * factor)
            elif call.name == "euler" and isinstance(argument, Num) and (argument.value * factor).denominator == 1:
                args[i] = build.number(argument.value * factor)
        return Call(call.name, tuple(args), call.order)


def _role(call: Call, i: int) -> str:
    """What the i-th argument is: "z", "tau", "q", an "index" of a theta function, a "whole" number or a "series"."""
    row = SIGNATURES.get(call.name)
    shape = row.shape(len(call.args)) if row else None
    if shape is None:
        return "whole"
    if shape[i] is Argument.VALUE:
        return "whole" if is_elementary(call.name) else "series"
    return "index" if call.name == "jtheta" and i == 0 else _ROLES[shape[i]]
