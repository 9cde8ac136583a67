"""Trees as LaTeX for a paper. It needs amsmath only, and the reader takes it back."""

from collections.abc import Sequence

from idealtheta.language import build
from idealtheta.language.nodes import is_call
from idealtheta.language.printing.escaping import latex_escape
from idealtheta.language.printing.printer import Context, Printer, theta_form
from idealtheta.language.shapes import (
    factors_of,
    is_constant,
    is_count,
    is_factor,
    is_kronecker,
    is_special,
)
from idealtheta.language.signatures import CONSTANTS, SIGNATURES
from idealtheta.language.tree import (
    Add,
    Among,
    Call,
    Clause,
    Derivative,
    Expr,
    Index,
    Num,
    Pow,
    Product,
    Statement,
    Sum,
    Sym,
    walk,
)

_GREEK = """pi tau lambda alpha beta gamma delta epsilon zeta iota kappa mu nu xi rho sigma upsilon omega
    Gamma Delta Lambda Xi Phi Psi Omega"""
_LETTERS = {name: "\\" + name for name in _GREEK.split()}
_OPERATOR_LETTERS = "dDUTVW"  # as variables, they need a dot before the next factor
_ON_SERIES = frozenset({"sift", "coeff", "U", "T", "D", "subs", "log"})


class _Latex(Printer):
    def __init__(self, *roots: Expr) -> None:
        nodes = list(walk(*roots))
        self.letters = {node.name for node in nodes if isinstance(node, Sym | Index)}
        self.letters |= {node.index.name for node in nodes if isinstance(node, Sum | Product)}
        self.inline = False  # in exponents and arguments a fraction is written with a slash

    def bracket(self, text: str) -> str:
        is_tall = any(command in text for command in (r"\frac", r"\left", r"\sum", r"\prod", r"\binom"))
        return rf"\left({text}\right)" if is_tall else f"({text})"

    def symbol(self, name: str) -> str:
        if name == "I":
            return "I" if "i" in self.letters else "i"
        stem = name.rstrip("0123456789")
        index = f"_{{{name[len(stem) :]}}}" if stem != name else ""
        is_letter = len(stem) == 1 and stem.isalpha()
        return (_LETTERS.get(stem) or (stem if is_letter else rf"\text{{{latex_escape(stem)}}}")) + index

    def _small(self, node: Expr) -> str:
        outer, self.inline = self.inline, True
        text = self.expression(node)
        self.inline = outer
        return text

    def _script(self, node: Expr) -> str:
        return f"{{{self._small(node)}}}"

    def _is_exponential(self, node: Expr) -> bool:
        """Whether the node is written as a power of e."""
        is_exp = is_call(node, "exp") and not isinstance(node.args[0], Num)
        return is_exp and "e" not in self.letters

    def _is_kronecker(self, node: Expr) -> bool:
        """Whether the node is written as a fraction in brackets."""
        is_symbol = is_call(node, "kronecker") and is_kronecker(*node.args)
        return is_symbol and not self.inline and "d" not in self.letters

    def _by_own_sign(self, call: Call) -> str | None:
        """A function that is not written as a name with a bracket."""
        name, args = call.name, call.args
        if name == "euler":
            return f"f_{{{self.factor(args[0])}}}"
        if name == "sqrt":
            return rf"\sqrt{{{self.expression(args[0])}}}"
        if name == "qpoch":
            length = self._script(args[2]) if len(args) == 3 else r"\infty"
            return self.bracket("; ".join(map(self._small, args[:2]))) + f"_{length}"
        if name == "poch" and is_constant(args[0]):
            return self.bracket(self._small(args[0])) + f"_{self._script(args[1])}"
        if name == "factorial":
            text = self._small(args[0])
            return (text if isinstance(args[0], Index) or text.isdigit() else self.bracket(text)) + "!"
        if name == "binomial":
            return rf"\binom{{{self._small(args[0])}}}{{{self._small(args[1])}}}"
        if self._is_kronecker(call):
            return rf"\left(\frac{{{self._small(args[0])}}}{{{self._small(args[1])}}}\right)"
        return f"e^{self._script(args[0])}" if self._is_exponential(call) else None

    def call(self, call: Call) -> str:
        if text := self._by_own_sign(call):
            return text
        name, row = call.name, SIGNATURES.get(call.name)
        head = row.latex if row and row.latex else rf"\operatorname{{{name}}}"
        if row is None and len(name.rstrip("0123456789")) == 1:  # a sequence that a proof has named
            head = self.symbol(name)
        if name in CONSTANTS and name[0] in self.letters and name.endswith("p"):  # k′ beside a variable k
            head = rf"\operatorname{{{name}}}"
        args: Sequence[Expr] = call.args
        separator = r" \mid " if name == "wp" else ", "
        if form := theta_form(call):
            head, separator = rf"\theta_{{{form[0]}}}", r" \mid " if form[2] == "|" else ", "
            args = form[1] or [build.ZERO] * bool(call.order)
        written = [self.expression(x) if name in _ON_SERIES else self._small(x) for x in args]
        if name in ("sigma", "U", "T") and written[0].isdigit():
            head, written = f"{self.symbol(name)}_{{{written[0]}}}", written[1:]
        elif name == "hyp2f1":
            head, written, separator = "{}_{2}F_{1}", [", ".join(written[:2]), *written[2:]], "; "
        head += "'" * call.order if call.order < 4 else f"^{{({call.order})}}"
        return head + self.bracket(separator.join(written)) if written else head

    def _open_operator(self, node: Sum | Product | Derivative) -> str:
        """A sum, a product or a derivative with nothing after it."""
        if isinstance(node, Derivative):
            d = r"\partial" if "d" in self.letters else "d"
            return rf"\frac{{{d}}}{{{d} {self.factor(node.variable)}}}\left[{self.expression(node.body)}\right]"
        first = r"-\infty" if node.first is None else self._small(node.first)
        last = r"{\infty}" if node.last is None else self._script(node.last)
        term = self.expression(node.term)
        coefficient, upper, lower = build.split(factors_of(node.term))
        has_bar = bool(lower) or coefficient.denominator != 1
        is_one_factor = not self.inline if has_bar else len(upper) + (coefficient != 1) <= 1
        if isinstance(node.term, Add) or coefficient < 0 or (isinstance(node, Product) and not is_one_factor):
            term = self.bracket(term)
        sign = r"\sum" if isinstance(node, Sum) else r"\prod"
        return f"{sign}_{{{self.symbol(node.index.name)}={first}}}^{last} {term}"

    def operator(self, node: Sum | Product | Derivative) -> str:
        return self.bracket(self._open_operator(node))

    def clause(self, clause: Clause) -> str:
        letter = self.symbol(clause.index.name)
        if isinstance(clause, Among):
            return rf"{letter} \in \{{{', '.join(map(self._small, clause.values))}\}}"
        first = r"-\infty" if clause.first is None else self._small(clause.first)
        if clause.last is not None:
            return rf"{first} \le {letter} \le {self._small(clause.last)}"
        return rf"{letter} \in \mathbf{{Z}}" if clause.first is None else rf"{letter} \ge {first}"

    def power(self, base: Expr, exponent: Expr) -> str:
        if is_count(base) or self._is_kronecker(base):  # (n/3) must not look like Kronecker's symbol
            outer, self.inline = self.inline, True
            low = self.factor(base)
            self.inline = outer
        else:
            low = self.factor(base)
        if isinstance(base, Pow) or self._is_exponential(base):
            low = self.bracket(low)
        return f"{low}^{self._script(exponent)}"

    def _product(self, factors: Sequence[Expr], is_last: bool = True) -> str:
        """Factors side by side, with a dot where one could be taken for a part of the one before."""
        parts: list[str] = []
        for at, factor in enumerate(factors):
            if isinstance(factor, Sum | Product | Derivative) and is_last and at == len(factors) - 1:
                text = self._open_operator(factor)
            else:
                text = self.factor(factor)
            if at and _needs_dot(factors[at - 1], factor, text):
                parts.append(r"\cdot")
            parts.append(text)
        return " ".join(parts)

    def fraction(self, upper: Sequence[Expr], lower: Sequence[Expr]) -> str:
        if not lower:
            return self._product(upper)
        if self.inline:
            bottom = self._product(lower, is_last=False)
            return f"{self._product(upper, is_last=False)}/{self.bracket(bottom) if len(lower) > 1 else bottom}"
        top, bottom = (
            self.expression(part[0]) if len(part) == 1 and isinstance(part[0], Add) else self._product(part)
            for part in (upper, lower)
        )
        return rf"\frac{{{top}}}{{{bottom}}}"


def _base(node: Expr) -> Expr:
    return node.base if isinstance(node, Pow) else node


def _needs_dot(before: Expr, factor: Expr, text: str) -> bool:
    """Whether a factor could join the one before it as digits, as an argument, or as what an operator acts on."""
    before = _base(before)
    if (
        text[0].isdigit()
        or text.startswith("{}")
        or (isinstance(before, Sym | Index) and before.name[0] in _OPERATOR_LETTERS)
    ):
        return True
    if not text.startswith(("(", r"\left")):
        return text.startswith((r"\tau(", r"\tau\left")) and (
            before in (build.IMAGINARY, build.PI) or before == Index("i")
        )
    if (
        isinstance(before, Num)
        or before in (build.Q, build.PI)
        or (isinstance(before, Index) and before.name not in SIGNATURES)
    ):
        return False
    is_bare = isinstance(before, Call) and (
        before.name in {"euler", *CONSTANTS} or (before.args, before.order) == ((build.ZERO,), 0)
    )
    if is_bare or isinstance(before, Sym):
        return True
    inside = _base(factor)
    if isinstance(inside, Call):
        return inside.name in ("exp", "factorial")
    is_in_q = isinstance(inside, Add) and build.Q in walk(inside)
    return not is_in_q and any(map(is_special, walk(before))) and not (isinstance(inside, Add) and is_factor(inside))


def to_inline_latex(value: Expr) -> str:
    """An expression for a line of text, where a fraction is written with a slash."""
    printer = _Latex(value)
    printer.inline = not any(is_call(node, "kronecker") for node in walk(value))
    return printer.expression(value)


def to_latex(value: Expr | Statement) -> str:
    """An expression or a statement, without its label, for math mode.

    >>> from idealtheta.language import read_expression
    >>> print(to_latex(read_expression("q*f5^5/f1")))
    \\frac{q f_{5}^{5}}{f_{1}}
    """
    if not isinstance(value, Statement):
        return _Latex(value).expression(value)
    printer, context = _Latex(*value.sides, *(clause.index for clause in value.clauses)), Context.of(value)
    text = (" = " if value.modulus is None else r" \equiv ").join(map(printer.expression, value.sides))
    if value.modulus is not None:
        text += rf" \pmod{{{printer.expression(build.as_tree(value.modulus))}}}"
    variables = (rf"{printer.symbol(name)} \in \mathbf{{C}}" for name in context.variables)
    if clauses := [*map(printer.clause, value.clauses), *variables]:
        text += r" \quad \text{for } " + r",\ ".join(clauses)
    if context.states_nome:
        exponent = ("2 " if value.nome == "eta" else "") + rf"\pi {printer.symbol('I')} \tau"
        text += rf", \quad q = \exp({exponent})" if "e" in printer.letters else rf", \quad q = e^{{{exponent}}}"
    return text
