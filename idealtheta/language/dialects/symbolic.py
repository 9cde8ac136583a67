"""SymPy in and out. Functions that SymPy lacks are undefined functions with the names of the language."""

from fractions import Fraction
from typing import Any

from idealtheta.bounds import require
from idealtheta.errors import InvalidInputError
from idealtheta.language import build, names
from idealtheta.language.printing.printer import states_nome
from idealtheta.language.source import quoted
from idealtheta.language.tree import Add, Call, Expr, Mul, Num, Pow, Statement, Sym


def _symbol(written: str) -> Expr:
    name = written.translate({ord(sign): None for sign in "\\_{}"}).replace("τ", "tau")
    name = names.SYNONYMS.get(name, name)
    if name == "i":
        raise InvalidInputError("a symbol i may be a variable or the imaginary unit; use sympy.I, or another letter")
    if (node := names.bare(name)) is None:
        raise InvalidInputError(
            f"the symbol {quoted(written)} has no meaning; a variable is one letter, with any digits"
        )
    return node


def _function(written: str, args: list[Expr]) -> Expr:
    from idealtheta.language.dialects.systems import FOREIGN

    name = written.rstrip("'")
    order, name = len(written) - len(name), name.translate({ord(sign): None for sign in "\\_{}"})
    name = names.SYNONYMS.get(name, name)
    if not (builder := names.FUNCTIONS.get(name) or FOREIGN.get(name)):
        raise InvalidInputError(f"unknown function {quoted(written)}")
    return names.derivative(builder(args), order)


class _Importer:
    """Converts each shared subexpression once, and counts it each time."""

    def __init__(self) -> None:
        self.done: dict[int, tuple[Any, Expr, int]] = {}
        self.size = self.depth = 0

    def tree(self, value: Any) -> Expr:
        if id(value) in self.done:
            self.size += self.done[id(value)][2]
        else:
            before = self.size
            self.size, self.depth = self.size + 1, self.depth + 1
            require("nesting", self.depth, "the depth of nesting")
            node = self._convert(value)
            self.depth -= 1
            self.done[id(value)] = value, node, self.size - before
        require("expanded_size", self.size, "the size of the expression")
        return self.done[id(value)][1]

    def _convert(self, value: Any) -> Expr:
        import sympy

        if isinstance(value, sympy.Rational):
            return build.number(Fraction(int(value.p), int(value.q)))
        if isinstance(value, sympy.Float):
            raise InvalidInputError(f"the float {value} is not exact; use sympy.Rational")
        if isinstance(value, sympy.Dummy):
            return Sym(f"d{value.dummy_index}")
        if isinstance(value, sympy.Symbol):
            return _symbol(value.name)
        constants: dict[Any, Expr] = {sympy.I: build.IMAGINARY, sympy.pi: build.PI, sympy.E: Call("exp", (build.ONE,))}
        if isinstance(value, sympy.Atom) and value in constants:
            return constants[value]
        if value is sympy.zoo or value is sympy.nan:
            raise InvalidInputError("division by zero")
        if isinstance(value, sympy.Derivative):
            return self._derivative(value)
        if isinstance(value, sympy.Subs) and isinstance(value.expr, sympy.Derivative):
            points = {self.tree(old): self.tree(new) for old, new in zip(value.variables, value.point, strict=True)}
            return build.rewrite(self.tree(value.expr), lambda node: points.get(node, node))
        if not isinstance(value, sympy.Add | sympy.Mul | sympy.Pow | sympy.Function):
            raise InvalidInputError(f"SymPy's {type(value).__name__} is not part of the language")
        args = list(map(self.tree, value.args))
        if isinstance(value, sympy.Pow):
            return (
                Call("sqrt", (args[0],))
                if args[1] == Num(Fraction(1, 2)) and args[0] != build.Q
                else build.power(*args)
            )
        if isinstance(value, sympy.Function):
            return _function(type(value).__name__, args)
        return build.total(args) if isinstance(value, sympy.Add) else build.product(*args)

    def _derivative(self, value: Any) -> Expr:
        """A derivative in the variable that is the function's z, and is in no other argument."""
        import sympy

        function = value.expr
        (variable, order), *others = value.variable_count
        places = [at for at, argument in enumerate(function.args) if argument.has(variable)]
        place = int(type(function).__name__ == "jtheta")
        if others or places != [place] or function.args[place] != variable or not isinstance(order, sympy.Integer):
            raise InvalidInputError("a derivative must be that of one function in its argument z; try .doit()")
        if self.tree(variable) in (build.Q, build.TAU):
            raise InvalidInputError("a derivative must be in z, not in q or tau")
        return names.derivative(self.tree(function), int(order))


def from_sympy(value: Any) -> list[Expr]:
    """The tree of a SymPy expression or polynomial, or the two of an equation."""
    import sympy

    if value is sympy.true or value is sympy.false:
        raise InvalidInputError(f"SymPy has already evaluated this to {value}; write Eq(a, b, evaluate=False)")
    value = value.as_expr() if isinstance(value, sympy.Poly) else value
    return list(map(_Importer().tree, value.args if isinstance(value, sympy.Equality) else (value,)))


def _export(node: Expr) -> Any:
    import sympy

    if isinstance(node, Num):
        return sympy.Rational(node.value.numerator, node.value.denominator)
    if isinstance(node, Sym):
        return {"I": sympy.I, "pi": sympy.pi}.get(node.name, sympy.Symbol(node.name))
    if isinstance(node, Add):
        return sympy.Add(*map(_export, node.terms))
    if isinstance(node, Mul):
        return sympy.Mul(*map(_export, node.factors))
    if isinstance(node, Pow):
        base, exponent = _export(node.base), _export(node.exponent)
        if exponent.is_Rational:
            coefficient = base.as_coeff_Mul()[0]  # SymPy multiplies out the power of this at once
            digits = max(abs(coefficient.p), coefficient.q).bit_length() * 3 // 10 + 1 if coefficient.is_Rational else 1
            require("exponent", abs(exponent.p) // exponent.q * digits, "the size of a power")
        return sympy.Pow(base, exponent)
    assert isinstance(node, Call)
    args = list(map(_export, node.args))
    if node.name == "euler":
        return sympy.Symbol(f"f{args[0]}")
    if node.name in names.ELEMENTARY:
        return getattr(sympy, node.name)(*args)
    if node.name == "jtheta":
        return sympy.Function("jtheta")(*args, *[node.order] * bool(node.order))
    return sympy.Function(("eta" if node.name == "etaq" else node.name) + "'" * node.order)(*args)


def to_sympy(value: Expr | Statement) -> Any:
    """A SymPy expression, or an unevaluated `Eq`; a chain gives a tuple of them."""
    import sympy

    if not isinstance(value, Statement):
        return _export(value)
    if value.modulus is not None or states_nome(value):
        raise InvalidInputError("an Eq holds no modulus and no choice of nome; convert the sides one by one")
    first, *others = map(_export, value.sides)
    equations = tuple(sympy.Eq(first, side, evaluate=False) for side in others)
    return equations[0] if len(equations) == 1 else equations
