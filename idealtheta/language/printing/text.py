"""Trees as text that can be pasted back in."""

from collections.abc import Sequence

from idealtheta.language import build
from idealtheta.language.printing.printer import Printer, states_nome, theta_form
from idealtheta.language.tree import Call, Expr, Num, Pow, Statement


class _Text(Printer):
    def bracket(self, text: str) -> str:
        return f"({text})"

    def symbol(self, name: str) -> str:
        return name

    def call(self, call: Call) -> str:
        name, primes, separator = "eta" if call.name == "etaq" else call.name, "'" * call.order, ", "
        args: Sequence[Expr] = call.args
        if name == "euler":
            return "f" + self.factor(args[0])
        if form := theta_form(call):
            name, args, separator = f"theta{form[0]}", form[1], " | " if form[2] == "|" else ", "
        return name + primes + (f"({separator.join(map(self.expression, args))})" if args else "")

    def power(self, base: Expr, exponent: Expr) -> str:
        low = f"({self.factor(base)})" if isinstance(base, Pow) else self.factor(base)
        high = f"({self.factor(exponent)})" if isinstance(exponent, Pow | Call) else self.factor(exponent)
        return f"{low}^(1)" if exponent == Num(1) else f"{low}^{high}"

    def fraction(self, upper: Sequence[Expr], lower: Sequence[Expr]) -> str:
        top, bottom = "*".join(map(self.factor, upper)), "*".join(map(self.factor, lower))
        return f"{top}/({bottom})" if len(lower) > 1 else f"{top}/{bottom}" if lower else top


def to_text(value: Expr | Statement) -> str:
    """An expression or a statement, without its label, in the notation that the reader takes."""
    if not isinstance(value, Statement):
        return _Text().expression(value)
    text = " = ".join(map(_Text().expression, value.sides))
    if value.modulus is not None:
        text += f" (mod {_Text().expression(build.as_tree(value.modulus))})"
    if states_nome(value):
        text += f" where q = exp({'2*' * (value.nome == 'eta')}pi*I*tau)"
    return text
