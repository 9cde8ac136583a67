"""The normal form of a summand, whether it is spelt with factorials, binomial coefficients or Pochhammer symbols."""

from collections import Counter
from fractions import Fraction
from math import ceil, factorial

from idealtheta.bounds import require
from idealtheta.errors import UnsupportedError
from idealtheta.families.closed_forms import written_out
from idealtheta.families.hypergeometric.series import HypergeometricSeries, IndexForm, Inner, Occurrence
from idealtheta.families.trees import as_whole_power, written_integer
from idealtheta.language import build
from idealtheta.language.linear import rational_value
from idealtheta.language.nodes import is_call
from idealtheta.language.tree import Add, Call, Expr, Index, Mul, Num, Pow, Sum, free_indices

_ONE = Fraction(1)
TreePolynomial = list[Expr]
"""The coefficients of 1, n, n², …."""


class OtherSumError(UnsupportedError):
    """The summand is not of this kind."""

    def __init__(self) -> None:
        super().__init__("the sum is not a hypergeometric series")


def _need(condition: object) -> None:
    if not condition:
        raise OtherSumError


def _total(terms: list[Expr]) -> Expr:
    number = sum(Fraction(term.value) for term in terms if isinstance(term, Num))
    others = [term for term in terms if not isinstance(term, Num)]
    return build.total([*others, build.number(number)] if number else others)


def _times(p: TreePolynomial, r: TreePolynomial) -> TreePolynomial:
    require("derivative", len(p) + len(r) - 2, "the degree of a polynomial in a summand")
    terms: list[list[Expr]] = [[] for _ in range(len(p) + len(r) - 1)]
    for i, a in enumerate(p):
        for j, b in enumerate(r):
            if build.ZERO not in (a, b):
                terms[i + j].append(build.product(a, b))
    return [_total(parts) for parts in terms]


def _polynomial(node: Expr, n: Index) -> TreePolynomial:
    if not free_indices(node):
        return [node]
    if node == n:
        return [build.ZERO, build.ONE]
    if isinstance(node, Add):
        parts = [_polynomial(term, n) for term in node.terms]
        return [_total([p[k] for p in parts if k < len(p)]) for k in range(max(map(len, parts)))]
    if isinstance(node, Mul):
        factors = node.factors
    elif power := as_whole_power(node):
        base, e = power
        _need(e > 0)
        require("derivative", e, "the degree of a polynomial in a summand")
        factors = (base,) * e
    else:
        raise OtherSumError
    result: TreePolynomial = [build.ONE]
    for factor in factors:
        result = _times(result, _polynomial(factor, n))
    return result


def _linear(node: Expr, n: Index) -> tuple[Fraction, Fraction]:
    """α and β of αn + β."""
    constant, *others = map(rational_value, _polynomial(node, n))
    _need(len(others) <= 1)
    return (others[0] if others else Fraction(0)), constant


def _form(node: Expr, n: Index, k: Index) -> IndexForm:
    """α and β of αn + βk, which are whole."""
    if node in (n, k):
        return int(node == n), int(node == k)
    if isinstance(node, Add):
        forms = [_form(term, n, k) for term in node.terms]
        return sum(alpha for alpha, _ in forms), sum(beta for _, beta in forms)
    if isinstance(node, Mul) and len(node.factors) == 2:
        c, rest = node.factors
        if (multiple := written_integer(c)) is not None:
            require("derivative", abs(multiple), "a multiple of an index in a summand")
            alpha, beta = _form(rest, n, k)
            return multiple * alpha, multiple * beta
    raise OtherSumError


def _powers(node: Expr, e: int = 1) -> list[tuple[Expr, int]]:
    """The factors of a product with their whole exponents. One that is free of the indices stays in one piece."""
    if isinstance(node, Mul):
        return [pair for factor in node.factors for pair in _powers(factor, e)]
    if (power := as_whole_power(node)) and free_indices(node):
        base, k = power
        _need(k)
        require("derivative", abs(e * k), "an exponent in a summand")
        return _powers(base, e * k)
    return [(node, e)]


def _power(base: Expr, e: Fraction | int) -> Expr:
    node = build.power(base, build.number(e))
    return build.number(rational_value(node)) if isinstance(base, Num) and e.denominator == 1 else node


class _Summand:
    """polynomial(n)·argumentⁿ·inner(n)·∏ (a)ₙ^e, built up factor by factor."""

    def __init__(self, n: Index) -> None:
        self.n = n
        self.polynomial: TreePolynomial = [build.ONE]
        self.argument: Expr = build.ONE
        self.symbols: Counter[Fraction] = Counter()
        self.inner: Inner | None = None

    def scale(self, constant: Expr) -> None:
        self.polynomial = _times([constant], self.polynomial)

    def _geometric(self, base: Expr, e: Fraction | int) -> None:
        self.argument = build.product(self.argument, _power(base, e))

    def _rising(self, a: Fraction, slope: Fraction | int, e: int) -> None:
        """(a)_(αn) is α^(αn) times the product of the ((a + i)/α)ₙ over 0 ≤ i < α."""
        _need(slope.denominator == 1 and slope >= 0 and (a > 0 or a.denominator > 1))
        require("derivative", int(slope), "a multiple of an index in a summand")
        for i in range(int(slope)):
            self.symbols[(a + i) / slope] += e
        if slope:
            self._geometric(build.number(slope), slope * e)

    def _factorial(self, slope: Fraction, start: Fraction, e: int) -> None:
        _need(start.denominator == 1 and start >= 0)
        require("exponent", int(start), "the argument of a factorial")
        self.scale(_power(Num(factorial(int(start))), e))
        self._rising(start + 1, slope, e)

    def _call(self, call: Call, e: int) -> None:
        _need(call.name in ("factorial", "binomial", "poch", "gamma"))
        slope, start = _linear(call.args[0], self.n)
        if call.name == "factorial":
            self._factorial(slope, start, e)
        elif call.name == "gamma" and start.denominator == 1:
            self._factorial(slope, start - 1, e)
        elif call.name == "gamma":
            self.scale(_power(Call("gamma", (build.number(start),)), e))
            self._rising(start, slope, e)
        elif call.name == "poch":
            length, extra = _linear(call.args[1], self.n)
            _need(not slope and extra.denominator == 1 and extra >= 0 and (start > 0 or start.denominator > 1))
            if extra:
                self.scale(_power(written_out(Call("poch", (build.number(start), build.number(extra)))), e))
            self._rising(start + extra, length, e)
        else:
            self._binomial(slope, start, *_linear(call.args[1], self.n), e)

    def _binomial(self, slope: Fraction, start: Fraction, lower_slope: Fraction, lower: Fraction, e: int) -> None:
        if slope:
            self._factorial(slope, start, e)
            self._factorial(slope - lower_slope, start - lower, -e)
        else:  # C(a, m) = (−1)^m·(−a)_m/m!
            _need(not lower)
            self._rising(-start, lower_slope, e)
            self._geometric(build.MINUS_ONE, lower_slope * e)
        self._factorial(lower_slope, lower, -e)

    def _inner_sum(self, node: Sum) -> None:
        _need(node.first == build.ZERO and node.last == self.n != node.index)
        factorials: Counter[IndexForm] = Counter()
        ratio = _ONE
        for factor, e in _powers(node.term):
            if node.index not in free_indices(factor):
                self.include(factor, e)
            elif isinstance(factor, Pow):
                base, (alpha, beta) = rational_value(factor.base), _form(factor.exponent, self.n, node.index)
                _need(base)
                self._geometric(build.number(base), alpha * e)
                ratio *= rational_value(_power(build.number(base), beta * e))
            else:
                for form, sign in _inner_factorials(factor, e, self.n, node.index):
                    factorials[form] += sign * e
        _need(self.inner is None)  # another may stand before this one, or among its factors
        for alpha, beta in list(factorials):
            if not beta:
                self._rising(_ONE, alpha, factorials.pop((alpha, beta)))
        _need(sum(beta * e for (_, beta), e in factorials.items()) == 0)
        excess = sum(alpha * e for (alpha, _), e in factorials.items())
        factorials[1, 0] -= excess
        self.symbols[_ONE] += excess
        forward = Inner(tuple(sorted(pair for pair in factorials.items() if pair[1])), ratio)
        backward = Inner(tuple(sorted(((a + b, -b), e) for (a, b), e in forward.factorials)), 1 / ratio)
        self.inner = min(forward, backward)
        if self.inner != forward:
            self._geometric(build.number(ratio), 1)

    def include(self, factor: Expr, e: int) -> None:
        """Multiply by a power of one factor."""
        if not free_indices(factor):
            self.scale(_power(factor, e))
        elif isinstance(factor, Call):
            self._call(factor, e)
        elif isinstance(factor, Sum):
            _need(e == 1)
            self._inner_sum(factor)
        elif isinstance(factor, Pow):
            slope, start = _linear(factor.exponent, self.n)
            _need(slope and not free_indices(factor.base))
            self._geometric(factor.base, slope * e)
            if start:
                self.scale(_power(factor.base, start * e))
        elif e > 0:
            self.polynomial = _times(self.polynomial, _polynomial(build.power(factor, Num(e)), self.n))
        else:  # αn + β is β·(β/α + 1)ₙ/(β/α)ₙ
            slope, start = _linear(factor, self.n)
            _need(slope and start)
            self.scale(_power(build.number(start), e))
            self._rising(start / slope + 1, 1, e)
            self._rising(start / slope, 1, -e)

    def _lower_the_parameters(self) -> None:
        """(a + 1)ₙ is (a)ₙ·(1 + n/a): for a > 0, and where it cancels."""
        steps = sum(e * (ceil(a) - 1) for a, e in self.symbols.items() if e > 0 and a > 1)
        require("derivative", steps, "the degree of a polynomial in a summand")
        while high := [a for a, e in self.symbols.items() if e > 0 and (a > 1 or self.symbols[a - 1] < 0)]:
            a = max(high) - 1
            self.symbols[a + 1] -= 1
            self.symbols[a] += 1
            self.polynomial = _times(self.polynomial, [build.ONE, build.number(1 / a)])

    def occurrence(self) -> Occurrence:
        """Its sum over n ≥ 0."""
        self._lower_the_parameters()
        _need(self.symbols.total() == 0 and (self.inner or +self.symbols))
        require("derivative", (+self.symbols).total(), "the number of parameters of a hypergeometric series")
        extra = [] if self.inner or self.symbols[_ONE] < 0 else [_ONE]
        upper, lower = (tuple(sorted([*side.elements(), *extra])) for side in (+self.symbols, -self.symbols))
        series = HypergeometricSeries(upper, lower, self.inner)
        return Occurrence(series, self.argument, tuple(self.polynomial), is_sum=True)


def _inner_factorials(factor: Expr, e: int, n: Index, k: Index) -> list[tuple[IndexForm, int]]:
    """A factor of an inner sum as factorials. Only those below a binomial coefficient's bar may leave the range."""
    if not is_call(factor, "factorial", "binomial"):
        raise OtherSumError
    top, *rest = (_form(argument, n, k) for argument in factor.args)
    below = [form for low in rest for form in (low, (top[0] - low[0], top[1] - low[1]))]
    _need(all(alpha >= 0 and alpha + beta >= 0 for alpha, beta in ([top] if e > 0 else [top, *below])))
    return [(top, 1), *((form, -1) for form in below)]


def sum_from_zero(term: Expr, n: Index) -> Occurrence:
    """The sum of a term over n ≥ 0; raises `UnsupportedError` unless it is of this kind and each term is defined."""
    summand = _Summand(n)
    for factor, e in _powers(term):
        summand.include(factor, e)
    return summand.occurrence()
