"""Numbers of an imaginary quadratic field as functions of τ, and with them the calls and the sums that hold such numbers."""

from collections.abc import Callable
from fractions import Fraction
from math import prod

from idealtheta.atoms.points import HALF
from idealtheta.bounds import require
from idealtheta.errors import InvalidInputError, UnsupportedError
from idealtheta.families.calls import is_elementary, resolved, unclear_root
from idealtheta.families.closed_forms import is_open
from idealtheta.families.trees import is_in_indices_alone, radicand_of, separated
from idealtheta.language import build
from idealtheta.language.nodes import calls_of, is_call
from idealtheta.language.signatures import LINEAR_FORM, MONOMIAL, NOME, PERIOD, Argument
from idealtheta.language.tree import Call, Expr, Index, Mul, Num, Pow, Substitution, Sym, children, free_indices, walk
from idealtheta.values.numbers import MINUS_ONE, PI, Exact, Integer
from idealtheta.values.powers import ExpOfMonomial
from idealtheta.values.series import NotModularError

IMAGINARY = Exact.turn(Fraction(1, 4))
_OVER_PI_I = Exact.of(PI, -1) * Exact.turn(Fraction(3, 4))
_CIRCULAR = {"sin": "sinh", "cos": "cosh", "tan": "tanh", "cot": "coth"}
_HYPERBOLIC = ("sinh", "cosh", "tanh")
TRIGONOMETRIC = (*_CIRCULAR, *_HYPERBOLIC)


def _in_exponentials(name: str, x: Expr) -> Expr:
    """A hyperbolic function."""
    up, down = Call("exp", (x,)), Call("exp", (build.negative(x),))
    sinh, cosh = (build.product(Num(HALF), twice) for twice in (build.minus(up, down), build.total((up, down))))
    if name in ("sinh", "cosh"):
        return sinh if name == "sinh" else cosh
    above, below = (sinh, cosh) if name == "tanh" else (cosh, sinh)
    return Mul((above, Pow(below, build.MINUS_ONE)))


def without_trigonometry(node: Call) -> Expr:
    """A circular or hyperbolic function, in exponentials."""
    if node.name in _HYPERBOLIC:
        return _in_exponentials(node.name, node.args[0])
    value = _in_exponentials(_CIRCULAR[node.name], build.product(build.IMAGINARY, node.args[0]))
    factors: dict[str, Expr] = {"cos": build.ONE, "cot": build.IMAGINARY}
    return Mul((factors.get(node.name, build.negative(build.IMAGINARY)), value))


def _signed_root(x: Fraction) -> Exact:
    """√|x|, with the sign of x."""
    return Exact.root(abs(x), HALF) * (1 if x > 0 else -1) if x else Exact()


def quadratic_parts(number: Exact) -> tuple[Fraction, Fraction, int | None]:
    """(x, y, d) for a number that is written as x + y·i√d, with d squarefree; d is None if y is 0."""
    real, heights = Fraction(0), dict[int, Fraction]()
    for monomial, c in number.terms.items():
        exponents = dict(monomial)
        angle = exponents.pop(MINUS_ONE, Fraction(0))
        primes = [base.n for base, e in exponents.items() if isinstance(base, Integer) and e == HALF]
        if len(primes) < len(exponents) or angle not in _COSINES:
            raise _not_quadratic()
        cosine, sine = (_signed_root(square * prod(primes)) * c for square in _COSINES[angle])
        if (x := cosine.as_rational()) is None:
            raise _not_quadratic()
        real += x
        for root, y in sine.terms.items():
            d = prod(base.n for base, _ in root if isinstance(base, Integer))
            heights[d] = heights.get(d, 0) + y
    found = [(y, d) for d, y in heights.items() if y]
    if len(found) > 1:
        raise _not_quadratic()
    if found:
        require("level", found[0][1], "the discriminant of an imaginary quadratic field")
    return (real, *found[0]) if found else (real, Fraction(0), None)


_COSINES = {
    Fraction(k, 12): (Fraction(square, 4), 1 - Fraction(abs(square), 4))
    for k, square in {0: 4, 2: 3, 3: 2, 4: 1, 6: 0, 8: -1, 9: -2, 10: -3}.items()
}
"""For some x, the squares of cos(πx) and sin(πx), with their signs."""


def _not_quadratic() -> UnsupportedError:
    return UnsupportedError(
        "exact values are known at points r + s*I*sqrt(n), and at their nomes such as exp(-pi*sqrt(n)), "
        "with rational r, s and n; an argument is not written as one"
    )


class Lift:
    """Writes numbers of one imaginary quadratic field as functions of τ, which have those values at τ = i√radicand."""

    def __init__(self, values: Callable[[Expr], Exact]) -> None:
        self._values = values
        self.radicand: int | None = None

    def _linear(self, number: Exact) -> Expr:
        real, height, radicand = quadratic_parts(number)
        if radicand is None:
            return build.number(real)
        if self.radicand not in (None, radicand):
            raise UnsupportedError("the arguments of one function or sum belong to different quadratic fields")
        self.radicand = radicand
        multiple = build.product(build.number(height), build.TAU)
        return build.total((multiple, build.number(real))) if real else multiple

    def _exponent(self, number: Exact) -> Expr:
        return build.product(build.PI, build.IMAGINARY, self._linear(number * _OVER_PI_I))

    def _logarithm(self, node: Expr) -> Exact:
        """That of a root of unity times a real exponential, with its angle in (−π, π]."""
        terms = self._values(node).terms
        if len(terms) != 1:
            raise _not_quadratic()
        ((monomial, c),) = terms.items()
        exponents = dict(monomial)
        angle = exponents.pop(MINUS_ONE, Fraction(0))
        angle += 0 if c > 0 else -1 if angle else 1
        parts = [base.exponent * e for base, e in exponents.items() if isinstance(base, ExpOfMonomial)]
        if abs(c) != 1 or len(parts) < len(exponents) or quadratic_parts(Exact.sum(parts) * _OVER_PI_I)[0]:
            raise _not_quadratic()
        return Exact.sum(parts) + Exact.of(PI) * IMAGINARY * angle

    def argument(self, kind: Argument, node: Expr) -> Expr:
        """A period, a linear form, a nome or a monomial. Any other argument stays."""
        if kind is PERIOD:
            if quadratic_parts(self._values(node))[1] <= 0:
                raise InvalidInputError("a function of tau is taken outside the upper half plane")
            return self._linear(self._values(node))
        if kind is LINEAR_FORM:
            return build.product(build.PI, self._linear(self._values(node) * Exact.of(PI, -1)))
        if kind not in (NOME, MONOMIAL):
            return node
        written = self._values(node.args[0]) if is_call(node, "exp") else None
        return Call("exp", (self._exponent(written or self._logarithm(node)),))

    def call(self, node: Call) -> Expr:
        """A function with a period or a nome."""
        function, arguments, _ = resolved(node)
        for kind, nome in arguments:
            if function.carries_root and kind is NOME and not is_call(nome, "exp"):
                exponents = [call.args[0] for call in calls_of({"exp"}, nome)]
                logarithms = [self._logarithm(nome), *map(self._values, exponents)]
                if any(quadratic_parts(x * _OVER_PI_I)[0] for x in logarithms):
                    raise unclear_root(function)
        return Call(node.name, tuple(self.argument(kind, argument) for kind, argument in arguments), node.order)

    def substitution(self, node: Substitution) -> Expr:
        """A function of q or of τ, at a number."""
        if node.variable not in (build.Q, build.TAU) or free_indices(node):
            raise NotModularError
        kind = NOME if node.variable == build.Q else PERIOD
        return Substitution(node.body, node.variable, self.argument(kind, node.value))

    def _in_indices(self, node: Expr) -> list[tuple[Exact, Expr]]:
        """An exponent, as a sum of numbers times expressions in the indices."""
        pieces = separated(node)
        if not all(is_in_indices_alone(varying) for varying, _ in pieces):
            raise _not_quadratic()
        return [(self._values(fixed), varying) for varying, fixed in pieces]

    def term(self, node: Expr) -> Expr:
        """A sum or a product, or a part of its general term."""
        if isinstance(node, Num | Sym | Index):
            return node
        if isinstance(node, Substitution):
            return self.substitution(node)
        if is_call(node, *_HYPERBOLIC):
            return self.term(without_trigonometry(node))
        if is_call(node, "exp"):
            parts = (build.product(self._exponent(x), n) for x, n in self._in_indices(node.args[0]))
            return Call("exp", (build.total(parts),))
        if isinstance(node, Call) and not is_elementary(node.name) and not (free_indices(node) or is_open(node)):
            return self.call(node)
        if radicand_of(node) and any(isinstance(part, Call) and part.name != "sqrt" for part in walk(node)):
            return self.argument(MONOMIAL, node)
        return build.with_children(node, [self.term(child) for child in children(node)])
