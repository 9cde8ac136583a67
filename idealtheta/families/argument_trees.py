"""The arguments of calls, from their trees. This is the part of the Translator that does not make values."""

from abc import ABC, abstractmethod
from fractions import Fraction
from typing import Self, assert_never

from idealtheta.atoms.combination import Combination, Quotient
from idealtheta.atoms.points import Period, Point, QPower
from idealtheta.errors import LimitError, UnsupportedError
from idealtheta.families.arguments import Arguments
from idealtheta.families.calls import integer_argument, unclear_root, written_logarithm
from idealtheta.families.eta import require_convergent
from idealtheta.families.function import Function
from idealtheta.families.notes import Notes
from idealtheta.families.trees import unit_of
from idealtheta.families.value import Value
from idealtheta.families.variables import Variables
from idealtheta.language import build
from idealtheta.language.linear import linear_form
from idealtheta.language.nodes import calls_of
from idealtheta.language.signatures import Argument
from idealtheta.language.tree import Call, Expr, Nome, Num, Pow, children

_THETA3_SQUARED = Pow(Call("theta3", (build.ZERO,)), Num(2))


def _holds_quarter_period(node: Expr) -> bool:
    return bool(children(node)) and any(calls_of({"K", "Kp"}, node))


class ArgumentTranslator(ABC):
    """Converts an argument by its kind. One that is not linear as it is written goes through its value."""

    transforms: bool
    """Whether it takes functions at (aτ + b)/(cτ + d)."""

    def __init__(self, nome: Nome) -> None:
        self.nome = nome
        self.unit = unit_of(nome)
        self.divisors: list[Combination] = []
        self.doubtful_sifts: list[Quotient] = []
        self.variables = Variables()
        self.notes = Notes()
        self.arguments = Arguments(self.unit, self.variables)

    @abstractmethod
    def __call__(self, node: Expr) -> Quotient:
        """The value of an expression."""

    @abstractmethod
    def value(self, node: Expr) -> Quotient:
        """The value of a part of one."""

    @abstractmethod
    def taken(self, value: Value) -> Quotient:
        """A value in the statement's τ, with a note of what it takes for granted."""

    @abstractmethod
    def fresh(self) -> Self:
        """A translator for the same nome that has seen nothing."""

    def adopt(self, inner: Self) -> None:
        """Take for granted what another translator did."""
        self.divisors += inner.divisors
        self.doubtful_sifts += inner.doubtful_sifts

    def _argument(self, function: Function, kind: Argument, node: Expr) -> Point | Period | QPower | Value | int:
        match kind:
            case Argument.LINEAR_FORM:
                return self.point(node)
            case Argument.AMPLITUDE:
                return self.amplitude(node, function.name)
            case Argument.EXPONENT:
                return self.exponent(node)
            case Argument.PERIOD:
                return self.period(node)
            case Argument.NOME if function.carries_root:
                return self._period_of_nome(function, node)
            case Argument.NOME | Argument.MONOMIAL:
                return self.arguments.q_power(self.value(node))
            case Argument.INTEGER:
                return integer_argument(function, node)
            case Argument.VALUE:
                return Value(self.value(node))
        assert_never(kind)

    def point(self, node: Expr) -> Point:
        """A `LINEAR_FORM`. One that holds K, as πu/(2K) does, is an amplitude divided by θ₃²."""
        if _holds_quarter_period(node):
            return self.amplitude(build.product(node, _THETA3_SQUARED), "an argument with K")
        try:
            return self.arguments.point(linear_form(node))
        except UnsupportedError as error:
            return self._in_coordinates(node, error)

    def exponent(self, node: Expr) -> Point:
        """An `EXPONENT`, divided by i."""
        if _holds_quarter_period(node):
            return self.point(build.product(build.MINUS_ONE, build.IMAGINARY, node))
        try:
            return self.arguments.exponent(node)
        except UnsupportedError as error:
            return self._in_coordinates(build.product(build.MINUS_ONE, build.IMAGINARY, node), error)

    def _apart(self, node: Expr, refusal: UnsupportedError) -> Quotient:
        """An argument that is rational in τ. Its variables are no factors of the statement."""
        if isinstance(refusal, LimitError):
            raise refusal
        apart = self.fresh()
        value = apart(node)
        if apart.doubtful_sifts or apart.variables.substitutions() or apart.notes.conditions:
            raise refusal
        self.adopt(apart)
        return value

    def _in_coordinates(self, node: Expr, refusal: UnsupportedError) -> Point:
        from idealtheta.families.coordinates import point_of

        return point_of(self._apart(node, refusal), self.unit, self.variables)

    def period(self, node: Expr) -> Period:
        """A `PERIOD`, which may be linear in τ only after cancelling."""
        try:
            return self.arguments.period(node)
        except UnsupportedError as error:
            from idealtheta.families.coordinates import linear_in_tau

            if (line := linear_in_tau(self._apart(node, error))) is None:
                raise
            return self.arguments.period(line)

    def amplitude(self, node: Expr, name: str) -> Point:
        """An `AMPLITUDE`, divided by θ₃². It is translated apart, since its variables are no factors of the statement."""
        apart = self.fresh()
        value = apart(node)
        if apart.divisors or apart.doubtful_sifts or apart.variables.substitutions():
            raise UnsupportedError(f"the argument of {name} is not linear")
        return self.arguments.amplitude(value, name)

    def _period_of_nome(self, function: Function, node: Expr) -> Period:
        """The t of a nome exp(2πit)."""
        logarithm = written_logarithm(function, node)
        x = self.arguments.q_power(self.value(node))
        require_convergent(x)
        if logarithm is not None:
            return Period(x.exponent, Fraction(self.exponent(logarithm).real, 2))
        if x.turn:
            raise unclear_root(function)
        return Period(x.exponent)
