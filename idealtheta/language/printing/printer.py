"""What the text and the LaTeX printer share: signs, fractions, and where brackets are needed."""

from abc import ABC, abstractmethod
from collections.abc import Sequence
from typing import NamedTuple

from idealtheta.language import build
from idealtheta.language.letters import hides_constant, places_of
from idealtheta.language.nome import Vocabulary
from idealtheta.language.shapes import factors_of, is_factor, is_nome, is_period, terms_of
from idealtheta.language.signatures import CONSTANTS, THETAS
from idealtheta.language.tree import (
    Call,
    Clause,
    Derivative,
    Expr,
    Index,
    Num,
    Pow,
    Product,
    Statement,
    Substitution,
    Sum,
    Sym,
    symbols,
)


class Context(NamedTuple):
    """What must be said beside the sides of a statement, for it to be read back as it is."""

    variables: list[str]
    states_nome: bool

    @classmethod
    def of(cls, statement: Statement) -> "Context":
        """Its declared variables, with any k or K that would else be read as a function; and whether to say which q."""
        vocabulary, variables = Vocabulary.of(*statement.sides), set(statement.variables)
        if letters := vocabulary.symbols & CONSTANTS:
            places = places_of(*statement.sides)
            variables |= {letter for letter in letters if not hides_constant(letter, places[letter])}
        return cls(sorted(variables), vocabulary.nome() != statement.nome)


def theta_form(call: Call) -> tuple[str, Sequence[Expr], str] | None:
    """The index of a theta function, the arguments to write, and the sign between them."""
    if call.name in THETAS:
        z, *period = call.args
        if not period and (is_period(z) or is_factor(z) or is_nome(z)):  # alone, these are read otherwise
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
    def operator(self, node: Sum | Product | Derivative) -> str:
        """A sum, a product or a derivative, beside other factors."""

    @abstractmethod
    def clause(self, clause: Clause) -> str:
        """The range of one letter."""

    @abstractmethod
    def power(self, base: Expr, exponent: Expr) -> str:
        """A power."""

    @abstractmethod
    def fraction(self, upper: Sequence[Expr], lower: Sequence[Expr]) -> str:
        """A product without a sign, over another if there is a `lower`."""

    def factor(self, node: Expr) -> str:
        """A node beside others in a product."""
        if isinstance(node, Num) and node.value.denominator == 1 and node.value >= 0:
            return build.decimal(node.value.numerator)
        if isinstance(node, Call):
            return self.call(node)
        if isinstance(node, Pow):
            return self.power(node.base, node.exponent)
        if isinstance(node, Sym | Index):
            return self.symbol(node.name)
        if isinstance(node, Sum | Product | Derivative):
            return self.operator(node)
        if isinstance(node, Substitution):
            return self.call(Call("subs", (node.body, node.variable, node.value)))
        return self.bracket(self.expression(node))

    def term(self, factors: tuple[Expr, ...]) -> tuple[bool, str]:
        """Whether a product has a minus sign, and its text without that."""
        coefficient, upper, inverses = build.split(factors)
        lower = [part for part in map(build.denominator, inverses) if part is not None]
        if abs(coefficient.numerator) != 1 or not upper:
            upper.insert(0, Num(abs(coefficient.numerator)))
        if coefficient.denominator != 1:
            lower.insert(0, Num(coefficient.denominator))
        return coefficient < 0, self.fraction(upper, lower)

    def expression(self, node: Expr) -> str:
        """A node on its own."""
        if type(node) is Num and node.value == 0:
            return "0"
        parts = []
        for term in terms_of(node):
            is_negative, text = self.term(factors_of(term))
            parts += [" - " if is_negative else " + ", text]
        return "-" * (parts[0] == " - ") + "".join(parts[1:])
