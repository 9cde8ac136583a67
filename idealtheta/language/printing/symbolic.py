"""Trees as SymPy expressions. Functions that SymPy lacks are undefined functions with the names of the language."""

from typing import Any

from idealtheta.bounds import require
from idealtheta.errors import InvalidInputError
from idealtheta.language.printing.printer import Context
from idealtheta.language.signatures import CONSTANTS
from idealtheta.language.tree import (
    Add,
    Call,
    Derivative,
    Expr,
    Index,
    Mul,
    Num,
    Pow,
    Product,
    Statement,
    Substitution,
    Sum,
    Sym,
)

_ELEMENTARY = frozenset({"exp", "sqrt"})
_UNEVALUATED = {
    **{
        name: name
        for name in ("sin", "cos", "tan", "cot", "sinh", "cosh", "tanh", "log", "gamma", "factorial", "binomial")
    },
    "poch": "RisingFactorial",
    "ellipk": "elliptic_k",
    "ellipe": "elliptic_e",
}


def _power(base: Any, exponent: Any) -> Any:
    import sympy

    if exponent.is_Rational:
        coefficient = base.as_coeff_Mul()[0]  # SymPy multiplies out the power of this at once
        digits = max(abs(coefficient.p), coefficient.q).bit_length() * 3 // 10 + 1 if coefficient.is_Rational else 1
        require("exponent", abs(exponent.p) // exponent.q * digits, "the size of a power")
    return sympy.Pow(base, exponent)


def _call(node: Call) -> Any:
    import sympy

    args = list(map(_export, node.args))
    if node.name == "euler":
        return sympy.Symbol(f"f{args[0]}")
    if node.name in CONSTANTS:
        return sympy.Symbol(node.name)
    if node.name in _ELEMENTARY:
        return getattr(sympy, node.name)(*args)
    if node.name in _UNEVALUATED:
        return getattr(sympy, _UNEVALUATED[node.name])(*args, evaluate=False)
    if node.name == "jtheta":
        return sympy.Function("jtheta")(*args, *[node.order] * bool(node.order))
    return sympy.Function(("eta" if node.name == "etaq" else node.name) + "'" * node.order)(*args)


def _export(node: Expr) -> Any:
    """A derivative is the undefined function `diff`, since SymPy's own would take f1 and theta3 for constants."""
    import sympy

    if isinstance(node, Num):
        return sympy.Rational(node.value.numerator, node.value.denominator)
    if isinstance(node, Sym):
        return {"I": sympy.I, "pi": sympy.pi}.get(node.name, sympy.Symbol(node.name))
    if isinstance(node, Index):
        return sympy.Symbol(node.name, integer=True)
    if isinstance(node, Add):
        return sympy.Add(*map(_export, node.terms))
    if isinstance(node, Mul):
        return sympy.Mul(*map(_export, node.factors))
    if isinstance(node, Pow):
        return _power(_export(node.base), _export(node.exponent))
    if isinstance(node, Sum | Product):
        first = -sympy.oo if node.first is None else _export(node.first)
        last = sympy.oo if node.last is None else _export(node.last)
        kind = sympy.Sum if isinstance(node, Sum) else sympy.Product
        return kind(_export(node.term), (_export(node.index), first, last))
    if isinstance(node, Derivative):
        return sympy.Function("diff")(_export(node.body), _export(node.variable))
    if isinstance(node, Substitution):
        return sympy.Function("subs")(*map(_export, (node.body, node.variable, node.value)))
    return _call(node)


def to_sympy(value: Expr | Statement) -> Any:
    """A SymPy expression, or an unevaluated `Eq`; a chain gives a tuple of them.

    >>> from idealtheta.language import read_statement
    >>> to_sympy(read_statement("psi(q) = f2^2/f1"))
    Eq(psi(q), f2**2/f1)
    """
    import sympy

    if not isinstance(value, Statement):
        return _export(value)
    if value.modulus is not None or value.clauses or Context.of(value).states_nome:
        raise InvalidInputError("an Eq holds no modulus, no clause and no choice of nome; convert the sides one by one")
    first, *others = map(_export, value.sides)
    equations = tuple(sympy.Eq(first, side, evaluate=False) for side in others)
    return equations[0] if len(equations) == 1 else equations
