"""From an expression tree to the expander's own terms."""

from collections.abc import Callable
from dataclasses import replace
from fractions import Fraction
from typing import TypeAlias

from idealtheta.atoms.combination import Combination, Quotient, flint_product
from idealtheta.atoms.expansion import finest_step, first_terms, has_series, lowest_exponent, start_of
from idealtheta.atoms.grades import Q
from idealtheta.atoms.points import whole
from idealtheta.bounds import require
from idealtheta.errors import UnsupportedError
from idealtheta.families.closed_forms import written_out
from idealtheta.families.formal.polynomials import DEEPEST, VARIABLES, ZERO, constant
from idealtheta.families.formal.terms import (
    ArithmeticFunction,
    ComposedSeries,
    IndexRange,
    InIndices,
    Known,
    Over,
    Power,
    QFactorial,
    QTerm,
    SeriesCoefficient,
    Slope,
    Term,
    Times,
    number,
    plus,
    times,
)
from idealtheta.families.polynomials import IndexPolynomial, constant_term, is_integer_valued
from idealtheta.families.trees import QUOTIENTS, WHOLE_FUNCTIONS, separated, unit_of
from idealtheta.families.value import Value
from idealtheta.fields.cyclotomic import root_of_unity
from idealtheta.language import build
from idealtheta.language.linear import linear_form
from idealtheta.language.signatures import NOME, PERIOD, SIGNATURES
from idealtheta.language.tree import (
    Add,
    Call,
    Derivative,
    Expr,
    Index,
    Mul,
    Nome,
    Num,
    Pow,
    Product,
    Substitution,
    Sum,
    Sym,
    free_indices,
    kind_of,
    symbols,
)

Translate: TypeAlias = Callable[[Expr, Nome], Value]
"""Gives a known function in the atoms."""
IndexNames: TypeAlias = tuple[str, ...]
"""The names of the indices, from the outermost on."""
_Form: TypeAlias = dict[tuple[str, ...], IndexPolynomial]

_ARITHMETIC = (WHOLE_FUNCTIONS - {"tau"}) | {"binomial", "poch"}
_WAVES = ("sin", "cos", "sinh", "cosh", *QUOTIENTS)
_HIGHEST_DEGREE = 64
_LONGEST_BINOMIAL = 8
_TERMS_OF_A_DIVISOR = 256
_Q = QTerm(1, 1)
_I = QTerm(root_of_unity(Fraction(1, 4)))
_DISCRIMINANT = build.product(build.Q, Pow(Call("euler", (build.ONE,)), Num(24)))


def _constant_of(term: Term) -> int | Fraction | None:
    return constant_term(term.polynomial) if isinstance(term, InIndices) and not term.depths else None


def _power(base: Term, exponent: Term) -> Term:
    """A whole power goes to each factor, so that 1/(a; b)_n is known as such: for n < 0 it may be zero."""
    if exponent.holds_q:
        raise UnsupportedError("an exponent depends on q")
    e = _constant_of(exponent)
    if not isinstance(e, int):
        return Power(base, exponent)
    require("exponent", abs(e), "an exponent")
    if e == 1:
        return base
    if isinstance(base, Times):
        return times(*(_power(factor, exponent) for factor in base.factors))
    if isinstance(base, QFactorial) and base.side == 1 and e < 0:
        return _power(replace(base, side=-1), number(-e))
    if isinstance(base, Power) and isinstance(inner := _constant_of(base.exponent), int) and inner > 0:
        return _power(base.base, number(inner * e))
    if isinstance(base, InIndices) and 0 <= e <= _HIGHEST_DEGREE // max(1, base.polynomial.total_degree()):
        return InIndices(flint_product((base.polynomial, e)))
    if (c := _constant_of(base)) and abs(e) <= _HIGHEST_DEGREE:
        return number(Fraction(c) ** e)
    return Power(base, exponent)


def _arithmetic(name: str, arguments: tuple[InIndices, ...]) -> Term:
    """binomial(n, 2) and the like are polynomials, and so may be exponents."""
    k = _constant_of(arguments[-1])
    if name != "binomial" or not isinstance(k, int) or not 0 <= k <= _LONGEST_BINOMIAL:
        return ArithmeticFunction(name, arguments)
    return times(*(InIndices((arguments[0].polynomial - j) / (j + 1)) for j in range(k)))


def _joins(outer_is_sum: bool, inner: Term) -> bool:
    """Whether an inner range is best taken together with the outer one, so that their terms need only grow jointly."""
    if not (isinstance(inner, Over) and inner.is_sum == outer_is_sum and inner.depths and inner.holds_q):
        return False
    ends = [end for pair in inner.ranges for end in pair if end is not None]
    return all(end.polynomial.total_degree() <= 1 for end in ends)


def _over(is_sum: bool, scope: IndexNames, ends: IndexRange, term: Term) -> Over:
    factors = term.factors if isinstance(term, Times) and is_sum else (term,)
    inner = [factor for factor in factors if _joins(is_sum, factor)]
    others = [factor for factor in factors if factor not in inner]
    has_other_ranges = any(isinstance(part, Over) and part.depths for factor in others for part in factor.walk())
    if ends.is_finite or len(inner) != 1 or has_other_ranges:
        return Over(is_sum, scope, (ends,), term)
    (joined,) = inner
    assert isinstance(joined, Over)
    outer_factors = [(1, factor) for factor in others] + [(k + 1, factor) for k, factor in joined.outer_factors]
    return Over(is_sum, joined.names, (ends, *joined.ranges), times(*others, joined.term), tuple(outer_factors))


class Lowering:
    """Lowers the trees of one nome. Whatever holds no index and is no sum, product or q-factorial goes to `translate`."""

    def __init__(self, nome: Nome, translate: Translate) -> None:
        self._nome, self._translate = nome, translate
        self._unit = unit_of(nome)

    def __call__(self, node: Expr, scope: IndexNames = ()) -> Term:
        """The term for a tree, within the sums and products over these indices."""
        match node:
            case Num():
                return number(node.value)
            case Index() if node.name in scope:
                return InIndices(VARIABLES[len(scope) - 1 - scope[::-1].index(node.name)])
            case Sym("q" | "I"):
                return _Q if node.name == "q" else _I
            case Add():
                return plus(*(self(term, scope) for term in node.terms))
            case Mul():
                return times(*(self(factor, scope) for factor in node.factors))
            case Pow():
                return self._raised(node, node.base, node.exponent, scope)
            case Sum() | Product():
                return self._range(node, scope)
            case Call():
                return self._call(node, scope)
            case Derivative(body, Sym("q")):
                return times(QTerm(1, -1), Slope(self(body, scope)))
            case Substitution(body, Sym("q"), value) if not free_indices(body):
                return ComposedSeries(self(body), self(value, scope))
        raise UnsupportedError(f"a series in q with constant coefficients cannot hold {_named(node)}")

    def _raised(self, node: Expr, base: Expr, exponent: Expr, scope: IndexNames) -> Term:
        lowered_base, lowered_exponent = self(base, scope), self(exponent, scope)
        is_root = isinstance(_constant_of(lowered_exponent), Fraction)
        if is_root and not lowered_base.depths and not lowered_base.holds_q:
            return self._known(node)
        return _power(lowered_base, lowered_exponent)

    def _polynomial(self, node: Expr, scope: IndexNames, what: str) -> InIndices:
        term = self(node, scope)
        if not isinstance(term, InIndices):
            raise UnsupportedError(f"{what} is no polynomial in the indices")
        return term

    def _whole(self, node: Expr, scope: IndexNames, what: str) -> InIndices:
        term = self._polynomial(node, scope, what)
        if not is_integer_valued(term.polynomial):
            raise UnsupportedError(f"{what} is not always a whole number")
        return term

    def _range(self, node: Sum | Product, scope: IndexNames) -> Term:
        if len(scope) == DEEPEST:
            raise UnsupportedError(f"sums and products are expanded up to a depth of {DEEPEST}")
        what = f"an end of the range of {node.index.name}"
        first, last = (None if end is None else self._whole(end, scope, what) for end in (node.first, node.last))
        inner = (*scope, node.index.name)
        return _over(isinstance(node, Sum), inner, IndexRange(first, last), self(node.term, inner))

    def _call(self, node: Call, scope: IndexNames) -> Term:
        name, args = node.name, node.args
        if name in _ARITHMETIC:
            return _arithmetic(name, tuple(self._polynomial(x, scope, f"an argument of {name}") for x in args))
        if name == "tau" or (name == "coeff" and not free_indices(args[0])):
            series = self(_DISCRIMINANT if name == "tau" else args[0])
            return SeriesCoefficient(series, self._polynomial(args[-1], scope, "the place of a coefficient"))
        if name == "qpoch":
            length = self._whole(args[2], scope, "the length of a qpoch") if len(args) == 3 else None
            return QFactorial(self(args[0], scope), self(args[1], scope), length)
        if name == "f" and len(args) == 2:
            return self._triple_product(node, scope)
        if name == "sqrt":
            return self._raised(node, args[0], Num(Fraction(1, 2)), scope)
        if name == "D":
            return times(number(Fraction(1, self._unit)), Slope(self(args[0], scope)))
        if name == "exp":
            return self._exponential(args[0], scope)
        if name in _WAVES:
            return self._wave(name, args[0], scope)
        return self._composite(node, scope) if free_indices(node) else self._known(node)

    def _triple_product(self, node: Call, scope: IndexNames) -> Term:
        a, b = (self(x, scope) for x in node.args)
        base = times(a, b)
        return times(*(QFactorial(x, base, None) for x in (times(number(-1), a), times(number(-1), b), base)))

    def _known(self, node: Expr) -> Term:
        value = self._translate(node, self._nome)
        if not has_series(value.quotient.atoms()) or value.doubtful_sifts:
            raise UnsupportedError(f"{_named(node)} is not known to be a series in q with constant coefficients")
        for p in value.divisors:
            if not (has_series(p.atoms()) and _shows_a_term(p)):
                raise UnsupportedError("a denominator is not shown to be different from zero")
        return _plain(value.quotient)

    def _composite(self, node: Call, scope: IndexNames) -> Term:
        """A known function whose nome or period holds an index, as φ(qⁿ), η(nτ) and f_n do."""
        *others, last = node.args
        shape = SIGNATURES[node.name].shape(len(node.args)) or ()
        if node.name == "euler":
            euler = self._known(Call("euler", (build.ONE,)))
            return ComposedSeries(euler, Power(_Q, self._whole(last, scope, "an index")))
        if all(isinstance(x, Num) for x in others) and shape[-1:] == (NOME,):
            return ComposedSeries(self._known(replace(node, args=(*others, build.Q))), self(last, scope))
        if all(isinstance(x, Num) for x in others) and shape[-1:] == (PERIOD,):
            form = self._form(last, scope)
            if set(form) == {("tau",)}:
                at_tau = self._known(replace(node, args=(*others, build.TAU)))
                return ComposedSeries(at_tau, Power(_Q, InIndices(form["tau",])))
        raise UnsupportedError(f"no series is known for {kind_of(node)} with an index in this place")

    def _form(self, node: Expr, scope: IndexNames) -> _Form:
        """An argument as a polynomial in I, π and τ, over the polynomials in the indices."""
        form: _Form = {}
        for varying, fixed in separated(node):
            if symbols(varying):
                raise UnsupportedError(f"an argument holds {kind_of(varying)}")
            p = self._polynomial(varying, scope, "an argument").polynomial
            for key, c in linear_form(written_out(fixed)).items():
                form[key] = form.get(key, ZERO) + p * constant(c)
        return {key: p for key, p in form.items() if not p.is_zero()}

    def _exponential(self, argument: Expr, scope: IndexNames) -> Term:
        form = self._form(argument, scope)
        turn, height = ("I", "pi"), ("I", "pi", "tau")
        if set(form) - {turn, height}:
            raise UnsupportedError("an angle in a series must be a rational combination of pi and pi*tau")
        factors = [Power(number(-1), InIndices(form[turn]))] if turn in form else []
        if height in form:
            factors.append(Power(_Q, InIndices(form[height] * self._unit / 2)))
        return times(*factors)

    def _wave(self, name: str, argument: Expr, scope: IndexNames) -> Term:
        if name in QUOTIENTS:
            above, below = (self._wave(part, argument, scope) for part in QUOTIENTS[name])
            return times(above, _power(below, number(-1)))
        x = argument if name in ("sinh", "cosh") else build.product(build.IMAGINARY, argument)
        forth, back = self._exponential(x, scope), self._exponential(build.negative(x), scope)
        if name in ("cos", "cosh"):
            return times(number(Fraction(1, 2)), plus(forth, back))
        half = number(Fraction(1, 2)) if name == "sinh" else times(number(Fraction(-1, 2)), _I)
        return times(half, plus(forth, times(number(-1), back)))


def _named(node: Expr) -> str:
    return node.name if node in (build.PI, build.TAU) and isinstance(node, Sym) else kind_of(node)


def _shows_a_term(p: Combination) -> bool:
    return not first_terms(p, start_of(p) + _TERMS_OF_A_DIVISOR * finest_step(p)).is_zero()


def _plain(value: Quotient) -> Term:
    if value.factors or value.atoms() - {Q}:
        return Known(value)
    return plus(*(QTerm(c, whole(lowest_exponent(monomial))) for monomial, c in value.numerator.terms.items()))
