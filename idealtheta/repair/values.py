"""Values of trees at a sample point. They only choose which candidates are worth a proof."""

from collections.abc import Sequence
from fractions import Fraction
from math import isqrt, log, prod
from random import Random

from flint import acb, arb, fmpq

from idealtheta.atoms.expansion import expand_quotient
from idealtheta.errors import IdealThetaError
from idealtheta.families.calls import is_elementary, resolved
from idealtheta.families.numeric import Evaluator
from idealtheta.families.translate import Translator
from idealtheta.fields import cyclotomic
from idealtheta.fields.integers import squarefree_part
from idealtheta.language import build
from idealtheta.language.linear import rational_value
from idealtheta.language.nodes import is_call
from idealtheta.language.signatures import MONOMIAL, NOME, Argument
from idealtheta.language.tree import Call, Expr, Nome, Statement, children, walk
from idealtheta.precision import working_bits
from idealtheta.repair.budget import Budget

BITS_A_POWER = 5
"""A power of q is worth about so many bits at the first sample point."""

_HEIGHTS = (Fraction(107, 101), Fraction(127, 103))
_NOT_A_NUMBER = acb("nan")


class Sample(Evaluator):
    """The values at one of two points, where q is about 1/30. Whatever cannot be evaluated is not finite."""

    def __init__(self, nome: Nome, index: int, variables: Sequence[str], budget: Budget) -> None:
        random = Random(index)
        point = {name: Fraction(random.randrange(10**5, 10**6), 1_000_003) for name in variables}
        super().__init__(nome, _HEIGHTS[index] / (1 if nome == "theta" else 2), point)
        self.budget = budget
        self.log_q = self._q.real.log()
        self.cost = 1 + working_bits() ** 1.5 / 30_000
        """The units of work in one operation."""
        self._nome = nome
        self._calls: dict[Call, acb] = {}

    def _value(self, node: Expr) -> acb:
        self.budget.spend(self.cost * (3 + len(children(node))))
        try:
            if not isinstance(node, Call):
                return super()._value(node)
            if (value := self._calls.get(node)) is None:
                value = self._calls[node] = self._new_call(node)
        except IdealThetaError:
            return _NOT_A_NUMBER
        return value

    def _new_call(self, node: Call) -> acb:
        self.budget.spend(self.cost * 60 * (1 + node.order))
        if node.name == "sift":
            return self._dissection(node)
        if node.name == "euler":
            log_x = self.log_q * self(node.args[0]).real
            return acb(0, -log_x / (2 * arb.pi())).modular_eta() * (-log_x / 24).exp()
        function, arguments, _ = resolved(node)
        if function.products:
            size = abs(self._base(arguments))
            if not 0 < size < 1:
                return _NOT_A_NUMBER
            self.budget.spend(self.cost * 3 * function.products * float(working_bits() * log(2) / -size.log()))
        return self._call(node)

    def _base(self, arguments: list[tuple[Argument, Expr]]) -> acb:
        """The base of the infinite products in a call: its nome, or else the product of its monomials."""
        nomes = [argument for kind, argument in arguments if kind is NOME]
        factors = nomes or [argument for kind, argument in arguments if kind is MONOMIAL]
        return prod(map(self, factors), start=acb(1))

    def _dissection(self, node: Call) -> acb:
        """The sum of the first terms, with an estimate for the others."""
        length = working_bits() // BITS_A_POWER
        m, t = (rational_value(argument) for argument in node.args[1:])
        if m.denominator != 1 or t.denominator != 1 or not 0 <= t < m:
            return _NOT_A_NUMBER
        inner = length * int(m)
        for other in walk(node.args[0]):
            if is_call(other, "sift"):
                inner *= abs(int(rational_value(other.args[1])))
        self.budget.spend(sum(1 for _ in walk(node)) * (50 + inner * isqrt(inner) // 40) + 10 * length)
        series = expand_quotient(Translator(self._nome)(node.args[0]), length * int(m)).sifted(int(m), int(t))
        terms = [(int(exponent // m), cyclotomic.to_acb(c)) for exponent, c in series.terms()]
        largest = max((abs(c).upper() for _, c in terms), default=arb(1))
        error = arb(0, (256 * largest * self._q.real**length).upper())
        return sum((c * self._q**exponent for exponent, c in terms), acb(error))

    def is_false(self, statement: Statement) -> bool:
        """Whether the values speak against a statement."""
        first, *others = map(self, statement.sides)
        return not all(first.is_finite() and value.is_finite() and first.overlaps(value) for value in others)


class _Formal(Evaluator):
    """Values in which each special function is an unknown of its own."""

    def __init__(self, sample: Sample, nome: Nome, variables: Sequence[str]) -> None:
        super().__init__(nome, _HEIGHTS[1], {name: Fraction(1, 7 + k * k) for k, name in enumerate(variables)})
        self._sample = sample
        self._unknowns: list[tuple[str, acb, acb]] = []
        self._random = Random(0)

    def _call(self, node: Call) -> acb:
        if is_elementary(node.name):
            return super()._call(node)
        value = self._sample(node)
        if node.name != "sift" and value.contains(0):
            return acb(0)
        name = f"theta{rational_value(node.args[0])}" if node.name == "jtheta" else node.name
        name = "euler" if name in ("f", "qpoch") else name
        for other, known, unknown in self._unknowns:
            if other == name and known.overlaps(value):
                return unknown
        self._unknowns.append((name, value, acb(fmpq(self._random.randrange(10**9, 2 * 10**9), 10**9 + 7))))
        return self._unknowns[-1][2]


def is_trivial(statement: Statement, sample: Sample, variables: Sequence[str]) -> bool:
    """Whether a link holds by algebra alone, whatever the functions are, or because its functions are plainly zero."""
    sample.budget.spend(sample.cost * 10 * sum(1 for _ in walk(*statement.sides)))
    formal = _Formal(sample, statement.nome, variables)
    values = [formal(side) for side in statement.sides]
    return any(value.overlaps(other) for i, value in enumerate(values) for other in values[:i])


def as_rational(x: arb) -> Fraction | None:
    """A fraction in the interval that is far too short to lie there by chance."""
    if not x.is_finite() or x.contains(0):
        return None
    bits = min(x.rel_accuracy_bits(), working_bits(), 1024)
    mantissa, exponent = map(int, x.mid().man_exp())
    if bits < 32 or abs(exponent + mantissa.bit_length()) > bits:
        return None
    found = (mantissa * Fraction(2) ** exponent).limit_denominator(1 << bits // 4)
    short = found.numerator.bit_length() + found.denominator.bit_length() <= bits - 24
    return found if short and x.overlaps(arb(fmpq(found.numerator, found.denominator))) else None


def as_constant(x: acb) -> Expr | None:
    """A number as a product of a fraction, a square root, a root of unity and a small power of π."""
    if x.imag.contains(0) and (plain := as_rational(x.real)) is not None:
        return build.number(plain)
    flipped = x.real < 0
    turn = Fraction(0) if x.imag.contains(0) else as_rational((-x if flipped else x).arg() / arb.pi())
    if turn is None or turn.denominator > 1000:
        return None
    unit: Expr = build.ONE
    if turn.denominator == 2:
        unit = build.product(build.number(2 * turn), build.IMAGINARY)
    elif turn:
        unit = Call("exp", (build.product(build.number(turn), build.PI, build.IMAGINARY),))
    for k in (0, 1, -1, 2, -2):
        square = as_rational((abs(x) / arb.pi() ** k) ** 2)
        if square is not None and (n := square.numerator * square.denominator) < 1 << 64:
            radicand = squarefree_part(n)
            size = build.number(Fraction(isqrt(n // radicand), square.denominator) * (-1 if flipped else 1))
            root = Call("sqrt", (build.number(radicand),)) if radicand > 1 else build.ONE
            return build.product(size, root, unit, build.power(build.PI, build.number(k)) if k else build.ONE)
    return None
