"""Trees as text that can be pasted back in."""

from collections.abc import Sequence
from functools import lru_cache

from idealtheta.language import build
from idealtheta.language.printing.printer import Context, Printer, theta_form
from idealtheta.language.shapes import table_term
from idealtheta.language.tree import (
    Among,
    Call,
    Clause,
    Derivative,
    Expr,
    Pow,
    Product,
    Statement,
    Substitution,
    Sum,
)

_WITHOUT_BRACKETS = (Pow, Call, Sum, Product, Derivative, Substitution)
"""The factors that have no brackets around them, and need some as an exponent."""


class _Text(Printer):
    def bracket(self, text: str) -> str:
        return f"({text})"

    def symbol(self, name: str) -> str:
        return name

    def term(self, factors: tuple[Expr, ...]) -> tuple[bool, str]:
        if not (plain := table_term(factors)):
            return super().term(factors)
        size, text = abs(plain.coefficient), "*".join(map(_power_in_a_table, plain.powers))
        return plain.coefficient < 0, text if size == 1 else f"{build.decimal(size)}*{text}"

    def call(self, call: Call) -> str:
        name, primes, separator = "eta" if call.name == "etaq" else call.name, "'" * call.order, ", "
        args: Sequence[Expr] = call.args
        if name == "euler":
            return "f" + self.factor(args[0])
        if name == "wp":
            separator = " | "
        if form := theta_form(call):
            name, args, separator = f"theta{form[0]}", form[1], " | " if form[2] == "|" else ", "
        return name + primes + (f"({separator.join(map(self.expression, args))})" if args else "")

    def operator(self, node: Sum | Product | Derivative) -> str:
        if isinstance(node, Derivative):
            return f"diff({self.expression(node.body)}, {node.variable.name})"
        first = "-oo" if node.first is None else self.expression(node.first)
        last = "oo" if node.last is None else self.expression(node.last)
        return f"{'sum' if isinstance(node, Sum) else 'prod'}({self.expression(node.term)}, {node.index.name}, {first}, {last})"

    def clause(self, clause: Clause) -> str:
        letter = clause.index.name
        if isinstance(clause, Among):
            return f"{letter} in {{{', '.join(map(self.expression, clause.values))}}}"
        first = "-oo" if clause.first is None else self.expression(clause.first)
        if clause.last is not None:
            return f"{first} <= {letter} <= {self.expression(clause.last)}"
        return f"{letter} in Z" if clause.first is None else f"{letter} >= {first}"

    def power(self, base: Expr, exponent: Expr) -> str:
        low = f"({self.factor(base)})" if isinstance(base, Pow) else self.factor(base)
        high = self.factor(exponent)
        return f"{low}^({high})" if high == "1" or isinstance(exponent, _WITHOUT_BRACKETS) else f"{low}^{high}"

    def fraction(self, upper: Sequence[Expr], lower: Sequence[Expr]) -> str:
        top, bottom = "*".join(map(self.factor, upper)), "*".join(map(self.factor, lower))
        return f"{top}/({bottom})" if len(lower) > 1 else f"{top}/{bottom}" if lower else top


@lru_cache(maxsize=1 << 12)
def _power_in_a_table(power: tuple[int, int]) -> str:
    k, exponent = power
    base = f"f{k}" if k else "q"
    return base if exponent == 1 else f"{base}^{exponent}"


def to_text(value: Expr | Statement) -> str:
    """An expression or a statement, without its label, in the notation that the reader takes.

    >>> from idealtheta.language import read_expression
    >>> to_text(read_expression("∏_{n≥1} (1 − qⁿ)"))
    'prod(1 - q^n, n, 1, oo)'
    """
    if not isinstance(value, Statement):
        return _Text().expression(value)
    printer, context = _Text(), Context.of(value)
    text = " = ".join(map(printer.expression, value.sides))
    if value.modulus is not None:
        text += f" (mod {printer.expression(build.as_tree(value.modulus))})"
    if clauses := [*map(printer.clause, value.clauses), *(f"{name} in C" for name in context.variables)]:
        text += f" for {', '.join(clauses)}"
    if context.states_nome:
        text += f" where q = exp({'2*' * (value.nome == 'eta')}pi*I*tau)"
    return text
