"""What the text and the LaTeX printer share: signs, fractions, and where brackets are needed."""

from abc import ABC, abstractmethod
from collections.abc import Sequence

from idealtheta.errors import InvalidInputError
from idealtheta.language import build
from idealtheta.language.names import is_factor, is_period, symbols
from idealtheta.language.nome import nome_of
from idealtheta.language.signatures import THETAS
from idealtheta.language.tree import Add, Call, Expr, Mul, Num, Pow, Statement, Sym


def states_nome(statement: Statement) -> bool:
    """Whether the statement must say which q it means, to be read back as it is."""
    try:
        return nome_of(*statement.sides) != statement.nome
    except InvalidInputError:
        return True


def theta_form(call: Call) -> tuple[str, Sequence[Expr], str] | None:
    """The index of a theta function, the arguments to write, and the sign between them."""
    if call.name in THETAS:
        z, *period = call.args
        if not period and (is_period(z) or is_factor(z) or build.monomial(z)):  # alone, these are read otherwise
            period = [build.TAU]
        return call.name[-1], () if call.args == (build.ZERO,) else (z, *period), "|"
    if call.name == "jtheta" and isinstance(call.args[0], Num) and "q" in symbols(call.args[2]):
        return str(call.args[0].value), call.args[1:], ","
    return None


class Printer(ABC):
    """Writes a tree so that the reader makes the same tree of it."""

    @abstractmethod
    def bracket(self, text: str) -> str:
        """Text in round brackets."""

    @abstractmethod
    def symbol(self, name: str) -> str:
        """A constant or a variable."""

    @abstractmethod
    def call(self, call: Call) -> str:
        """A function at its arguments."""

    @abstractmethod
    def power(self, base: Expr, exponent: Expr) -> str:
        """A power."""

    @abstractmethod
    def fraction(self, upper: Sequence[Expr], lower: Sequence[Expr]) -> str:
        """A product without a sign, over another if there is a `lower`."""

    def factor(self, node: Expr) -> str:
        """A node beside others in a product."""
        if isinstance(node, Sym):
            return self.symbol(node.name)
        if isinstance(node, Call):
            return self.call(node)
        if isinstance(node, Pow):
            return self.power(node.base, node.exponent)
        if isinstance(node, Num) and node.value.denominator == 1 and node.value >= 0:
            return build.decimal(node.value.numerator)
        return self.bracket(self.expression(node))

    def expression(self, node: Expr) -> str:
        """A node on its own."""
        parts = []
        for term in node.terms if isinstance(node, Add) else (node,):
            coefficient, upper, inverses = build.split(term.factors if isinstance(term, Mul) else (term,))
            lower = [part for part in map(build.denominator, inverses) if part is not None]
            if abs(coefficient.numerator) != 1 or not upper:
                upper.insert(0, Num(abs(coefficient.numerator)))
            if coefficient.denominator != 1:
                lower.insert(0, Num(coefficient.denominator))
            parts += [" - " if coefficient < 0 else " + ", self.fraction(upper, lower)]
        return "-" * (parts[0] == " - ") + "".join(parts[1:])
