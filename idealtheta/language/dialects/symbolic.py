"""SymPy to trees. Functions that SymPy lacks are undefined functions with the names of the language."""

from fractions import Fraction
from typing import Any

from idealtheta.bounds import require
from idealtheta.errors import InvalidInputError
from idealtheta.language import build, names
from idealtheta.language.binding import applied, bound
from idealtheta.language.dialects.systems import FOREIGN
from idealtheta.language.shapes import letter_of
from idealtheta.language.signatures import SIGNATURES
from idealtheta.language.source import quoted
from idealtheta.language.tree import Call, Expr, Index, Num, Product, Sum, Sym

_MARKUP = {ord(sign): None for sign in "\\_{}"}


def _plain(written: str) -> str:
    name = written.translate(_MARKUP).replace("τ", "tau")
    return names.SYNONYMS.get(name, name)


def _symbol(written: str) -> Expr:
    if (name := _plain(written)) == "i":
        raise InvalidInputError("a symbol i may be a variable or the imaginary unit; use sympy.I, or another letter")
    if (node := names.bare(name)) is None:
        raise InvalidInputError(
            f"the symbol {quoted(written)} has no meaning; a variable is one letter, with any digits"
        )
    return node


def _function(written: str, args: list[Expr]) -> Expr:
    stem = written.rstrip("'")
    name = stem if stem in names.FUNCTIONS or stem in FOREIGN else _plain(stem)
    if not (builder := names.FUNCTIONS.get(name) or FOREIGN.get(name)):
        raise InvalidInputError(f"unknown function {quoted(written)}")
    return names.derivative(builder(args), len(written) - len(stem))


class _Importer:
    """Converts each shared subexpression once, and counts it each time."""

    def __init__(self) -> None:
        self.done: dict[int, tuple[Any, Expr, int]] = {}
        self.indices: dict[Any, Index] = {}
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

    def _atom(self, value: Any) -> Expr:
        import sympy

        if isinstance(value, sympy.Rational):
            return build.number(Fraction(int(value.p), int(value.q)))
        if isinstance(value, sympy.Float):
            raise InvalidInputError(f"the float {value} is not exact; use sympy.Rational")
        if value in self.indices:
            return self.indices[value]
        if isinstance(value, sympy.Dummy):
            return Sym(f"d{value.dummy_index}")
        if isinstance(value, sympy.Symbol):
            return _symbol(value.name)
        if value is sympy.zoo or value is sympy.nan:
            raise InvalidInputError("division by zero")
        constants: dict[Any, Expr] = {
            sympy.I: build.IMAGINARY,
            sympy.pi: build.PI,
            sympy.E: Call("exp", (build.ONE,)),
            sympy.oo: names.INFINITY,
        }
        if value not in constants:
            raise InvalidInputError(f"SymPy's {type(value).__name__} is not part of the language")
        return constants[value]

    def _convert(self, value: Any) -> Expr:
        import sympy

        if isinstance(value, sympy.Atom):
            return self._atom(value)
        if isinstance(value, sympy.Derivative):
            return self._derivative(value)
        if isinstance(value, sympy.Subs):
            return self._substitution(value)
        if isinstance(value, sympy.Sum | sympy.Product):
            return self._over(Sum if isinstance(value, sympy.Sum) else Product, value.function, value.limits)
        if not isinstance(value, sympy.Add | sympy.Mul | sympy.Pow | sympy.Function | sympy.Tuple):
            raise InvalidInputError(f"SymPy's {type(value).__name__} is not part of the language")
        args = list(map(self.tree, value.args))
        if isinstance(value, sympy.Pow):
            is_root = args[1] == Num(Fraction(1, 2)) and args[0] != build.Q
            return Call("sqrt", (args[0],)) if is_root else build.power(*args)
        if isinstance(value, sympy.legendre):
            raise InvalidInputError("SymPy's legendre is a polynomial; for the symbol use legendre_symbol")
        if isinstance(value, sympy.Function):
            return _function(type(value).__name__, args)
        if isinstance(value, sympy.Tuple):
            return Call("list", tuple(args))
        return build.total(args) if isinstance(value, sympy.Add) else build.product(*args)

    def _over(self, kind: type[Sum | Product], term: Any, limits: Any) -> Expr:
        """A sum or a product, whose outermost range comes last."""
        import sympy

        if not limits:
            return self.tree(term)
        letter, first, last = limits[-1]
        name = f"d{letter.dummy_index}" if isinstance(letter, sympy.Dummy) else _plain(letter.name)
        if not names.can_be_variable(name):
            raise InvalidInputError(f"{quoted(letter.name)} cannot be an index; take a letter, with any digits")
        lower = None if first == -sympy.oo else self.tree(first)
        upper = None if last == sympy.oo else self.tree(last)
        outer = self.done, self.indices
        self.done, self.indices = {}, {**self.indices, letter: Index(name)}
        body = self._over(kind, term, limits[:-1])
        self.done, self.indices = outer
        return bound(kind, body, Index(name), lower, upper)

    def _derivative(self, value: Any) -> Expr:
        """A derivative in the variable that is a theta function's z, and is in no other argument, is a prime."""
        node = self.tree(value.expr)
        for variable, order in value.variable_count:
            letter, count = self.tree(variable), names.whole(self.tree(order), "the order of a derivative")
            places = [at for at, x in enumerate(value.expr.args) if x.has(variable)]
            takes_primes = isinstance(node, Call) and SIGNATURES[node.name].primes
            place = int(type(value.expr).__name__ == "jtheta")
            if takes_primes and letter_of(letter) and places == [place] and value.expr.args[place] == variable:
                node = names.derivative(node, count)
            else:
                node = names.differentiated(node, letter, count)
        return node

    def _substitution(self, value: Any) -> Expr:
        letters = tuple(map(self.tree, value.variables))
        parameters = tuple(letter for letter in letters if isinstance(letter, Sym))
        if parameters != letters:
            raise InvalidInputError("Subs must replace q, tau or free variables")
        return applied(self.tree(value.expr), parameters, tuple(map(self.tree, value.point)))


def from_sympy(value: Any) -> list[Expr]:
    """The tree of a SymPy expression or polynomial, or the two of an equation."""
    import sympy

    if value is sympy.true or value is sympy.false:
        raise InvalidInputError(f"SymPy has already evaluated this to {value}; write Eq(a, b, evaluate=False)")
    value = value.as_expr() if isinstance(value, sympy.Poly) else value
    return list(map(_Importer().tree, value.args if isinstance(value, sympy.Equality) else (value,)))
