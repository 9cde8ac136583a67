"""Geometric bounds for a general term, which hold for all indices from some N > 0 on."""

from collections.abc import Callable
from functools import reduce
from math import prod
from typing import NamedTuple

from flint import acb, acb_poly, arb

from idealtheta.evaluation.places import Evaluating
from idealtheta.families.intervals import floor_of_midpoint
from idealtheta.families.trees import QUOTIENTS, as_whole_power
from idealtheta.language import build
from idealtheta.language.binding import substituted
from idealtheta.language.domains import moved
from idealtheta.language.nodes import is_call
from idealtheta.language.shapes import factors_of
from idealtheta.language.tree import Add, Call, Expr, Index, Mul, Num, Pow, free_indices

_HIGHEST_DEGREE = 64
_WAVES: dict[str, Expr] = {"sin": build.IMAGINARY, "cos": build.IMAGINARY, "sinh": build.ONE, "cosh": build.ONE}
"""In absolute value, each is half of exp(cx) ± exp(−cx), for this c."""

_IN_GAMMAS: dict[str, Callable[..., list[tuple[Expr, int]]]] = {
    "gamma": lambda x: [(x, 1)],
    "factorial": lambda n: [(moved(n, 1), 1)],
    "poch": lambda a, n: [(build.total((a, n)), 1), (a, -1)],
    "binomial": lambda a, k: [(moved(a, 1), 1), (moved(k, 1), -1), (moved(build.minus(a, k), 1), -1)],
}
"""The arguments of the values of Γ in each function, with their exponents."""


class Geometric(NamedTuple):
    """first·ratio^m at the index N + m."""

    first: arb
    ratio: arb

    def times(self, other: "Geometric") -> "Geometric":
        """The product."""
        return Geometric(self.first * other.first, self.ratio * other.ratio)

    def plus(self, other: "Geometric") -> "Geometric":
        """An upper bound of the sum."""
        return Geometric(self.first + other.first, self.ratio.max(other.ratio))

    def total(self) -> arb | None:
        """Its sum, if that is finite."""
        found = self.first / (1 - self.ratio)
        return found if self.ratio < 1 and found.is_finite() else None


class Bounds(NamedTuple):
    """Of an absolute value. None is no bound; a lower bound is positive."""

    lower: Geometric | None = None
    upper: Geometric | None = None

    def times(self, other: "Bounds") -> "Bounds":
        """Those of a product."""
        return Bounds(*(x and y and x.times(y) for x, y in zip(self, other, strict=True)))

    def power(self, exponent: arb) -> "Bounds":
        """Those of a real power."""
        if not (exponent >= 0 or exponent < 0):
            return Bounds()
        lower, upper = (x and Geometric(_power(x.first, exponent), _power(x.ratio, exponent)) for x in self)
        return Bounds(lower, upper) if exponent >= 0 else Bounds(upper if lower else None, lower)


def _power(x: arb, exponent: arb) -> arb:
    return x**exponent if x > 0 else (x.upper() ** exponent).union(0)


def _between(lowest: arb, highest: arb) -> Bounds:
    """Bounds that do not depend on the index."""
    return Bounds(Geometric(lowest, arb(1)) if lowest > 0 else None, Geometric(highest, arb(1)))


def _of_exponential(exponent: acb_poly) -> Bounds:
    """|exp(p(m))| is at most exp(p₀ + p₁m) if no later coefficient has a positive real part, and conversely."""
    first, second, *later = (c.real for c in [*exponent.coeffs(), acb(0), acb(0)])
    line = Geometric(first.exp(), second.exp())
    is_above = all(c >= 0 for c in later) and line.first > 0 and line.ratio > 0
    return Bounds(line if is_above else None, line if all(c <= 0 for c in later) else None)


def _upper_of_sum(uppers: list[Geometric | None]) -> Geometric | None:
    return reduce(Geometric.plus, filter(None, uppers)) if all(uppers) else None


def _of_sum(terms: list[Bounds]) -> Bounds:
    """A lower bound comes from one term that outweighs the others for good."""
    uppers = [term.upper for term in terms]
    upper = _upper_of_sum(uppers)
    for k, (lower, _) in enumerate(terms):
        others = uppers[:k] + uppers[k + 1 :]
        if lower and all(other and other.ratio <= lower.ratio for other in others):
            first = lower.first - sum(other.first for other in others if other)
            if first > 0:
                return Bounds(Geometric(first, lower.ratio), upper)
    return Bounds(None, upper)


class _Gamma(NamedTuple):
    """Γ(start + step·m)^power, with a positive start and step."""

    start: arb
    step: int
    power: int


def _of_gammas(first: arb, gammas: list[_Gamma]) -> Bounds:
    """An upper bound of a product of them, if the denominator has at least the degree of the numerator.

    Each step multiplies Γ(y + sm) by s factors, which lie between s(m + y/s) and s(m + y/s + 1).
    """
    above, below = ([gamma for gamma in gammas if sign * gamma.power > 0] for sign in (1, -1))
    degree = sum(gamma.step * gamma.power for gamma in above)
    excess = -sum(gamma.step * gamma.power for gamma in gammas)
    if excess < 0 or not below:
        return Bounds()
    least = reduce(arb.min, (gamma.start / gamma.step for gamma in below))
    greatest = reduce(arb.max, (gamma.start / gamma.step + 1 for gamma in above), least)
    constant = prod(arb(gamma.step) ** (gamma.step * gamma.power) for gamma in gammas)
    return Bounds(None, Geometric(first, (greatest / least) ** degree / least**excess * constant))


class Majorants:
    """The bounds of expressions in one index, from `start` on."""

    def __init__(self, evaluate: Evaluating, index: Index, start: int) -> None:
        self._evaluate, self._index, self._start = evaluate, index, start

    def _polynomial(self, node: Expr) -> acb_poly | None:
        """A polynomial in the index N + m, as one in m."""
        if not free_indices(node):
            return acb_poly([self._evaluate(node)])
        if node == self._index:
            return acb_poly([self._start, 1])
        if isinstance(node, Pow) and isinstance(node.exponent, Num) and node.exponent.value in range(_HIGHEST_DEGREE):
            base = self._polynomial(node.base)
            return None if base is None else base ** int(node.exponent.value)
        if not isinstance(node, Add | Mul):
            return None
        result = acb_poly([int(isinstance(node, Mul))])
        for part in map(self._polynomial, node.terms if isinstance(node, Add) else node.factors):
            if part is None:
                return None
            result = result * part if isinstance(node, Mul) else result + part
        return result

    def _exponent(self, node: Expr) -> acb_poly | None:
        """The polynomial of which a node is the exponential."""
        if is_call(node, "exp"):
            return self._polynomial(node.args[0])
        if isinstance(node, Pow) and not free_indices(node.base) and free_indices(node.exponent):
            exponent, base = self._polynomial(node.exponent), self._evaluate(node.base)
            if exponent is None or base.contains(0):
                return None
            is_real = all(c.imag.is_zero() for c in exponent.coeffs())
            return exponent * (acb(abs(base).log()) if is_real else self._evaluate.logarithm(node.base))
        if isinstance(node, Pow) and isinstance(node.exponent, Num):
            inner = self._exponent(node.base)
            return None if inner is None else inner * self._evaluate(node.exponent)
        return None

    def _of_polynomial(self, p: acb_poly) -> Bounds:
        """With x = N + m and the degree d, a term cₖxᵏ is at most |cₖ|·N^(k−d)·x^d."""
        sizes = [abs(c) * self._start**k for k, c in enumerate(p(acb_poly([-self._start, 1])).coeffs())] or [arb(0)]
        ratio = (1 + arb(1) / self._start) ** (len(sizes) - 1)
        return _between(sizes[-1] - sum(sizes[:-1]), arb(0))._replace(upper=Geometric(sum(sizes, arb(0)), ratio))

    def __call__(self, node: Expr) -> Bounds:
        """Whatever bounds are found."""
        if (p := self._polynomial(node)) is not None:
            return self._of_polynomial(p)
        if (exponent := self._exponent(node)) is not None:
            return _of_exponential(exponent)
        if isinstance(node, Add):
            return _of_sum([self(term) for term in node.terms])
        if isinstance(node, Mul) or self._gammas(node):
            return self._of_product(factors_of(node))
        if isinstance(node, Pow) and not free_indices(node.exponent):
            power = self._evaluate(node.exponent)
            is_analytic = (power.is_exact() and power.real.is_integer()) or not self._evaluate.needs_analytic
            return self(node.base).power(power.real) if power.imag.is_zero() and is_analytic else Bounds()
        if isinstance(node, Pow) and not free_indices(node.base):
            return self._of_small_base(node)
        return self._of_call(node) if isinstance(node, Call) else Bounds()

    def _of_product(self, factors: tuple[Expr, ...]) -> Bounds:
        """Exponentials are taken together, and so are factorials, since each alone may have no bound."""
        exponent, bounds = acb_poly([]), []
        factorials: list[Expr] = []
        for factor in factors:
            if (p := self._exponent(factor)) is not None:
                exponent += p
            elif self._gammas(factor):
                factorials.append(factor)
            else:
                bounds.append(self(factor))
        if factorials:
            gammas = [gamma for factor in factorials for gamma in self._gammas(factor)]
            bounds.append(_of_gammas(self._at_start(build.product(*factorials)), gammas))
        return reduce(Bounds.times, bounds, _of_exponential(exponent))

    def _gammas(self, node: Expr) -> list[_Gamma]:
        """The factors that depend on the index in a whole power of factorial, poch, binomial or gamma; else none."""
        base, e = as_whole_power(node) or (node, 1)
        if not is_call(base, *_IN_GAMMAS):
            return []
        found = []
        for argument, sign in _IN_GAMMAS[base.name](*base.args):
            if (p := self._polynomial(argument)) is None:
                return []
            if p.degree() > 0:
                line = self._rising(argument)
                if line is None or p.degree() > 1 or not line[1].is_integer():
                    return []
                found.append(_Gamma(line[0], floor_of_midpoint(line[1]), sign * e))
        return found

    def _of_small_base(self, node: Pow) -> Bounds:
        """A power of something that may be 0, with an exponent that grows."""
        size, exponent = abs(self._evaluate(node.base)).upper(), self._rising(node.exponent)
        if exponent is None or not size < 1 or not exponent[1] > 0:
            return Bounds()
        return Bounds(None, Geometric(size ** exponent[0], size ** exponent[1]))

    def _rising(self, node: Expr) -> list[arb] | None:
        """The coefficients of a real polynomial in m, if the first is positive and none is negative."""
        if (p := self._polynomial(node)) is None:
            return None
        coefficients = [*p.coeffs(), acb(0), acb(0)]
        is_rising = coefficients[0].real > 0 and all(c.imag.is_zero() and c.real >= 0 for c in coefficients)
        return [c.real for c in coefficients] if is_rising else None

    def _at_start(self, node: Expr) -> arb:
        return abs(self._evaluate(substituted(node, {self._index: Num(self._start)})))

    def _of_call(self, node: Call) -> Bounds:
        name, first, last = node.name, node.args[0], node.args[-1]
        if name in QUOTIENTS:
            above, below = (Call(part, node.args) for part in QUOTIENTS[name])
            return self(above).times(self(below).power(arb(-1)))
        if name in _WAVES:
            waves = (Call("exp", (build.product(Num(sign), _WAVES[name], first),)) for sign in (1, -1))
            return _of_sum([self(wave) for wave in waves]).times(_between(arb(1) / 2, arb(1) / 2))
        if name == "sqrt":
            return self(Pow(first, build.reciprocal(Num(2))))
        if name in ("kronecker", "divides"):
            return _between(arb(0), arb(1))
        if name == "qpoch":
            return self._of_q_factorial(node)
        return Bounds() if self._rising(last) is None else self._of_sequence(node)

    def _of_sequence(self, node: Call) -> Bounds:
        """A function of a positive integer x. Here σₖ(x) ≤ x^(k+1), |τ(x)| ≤ 2x⁶ by Deligne, and p(x) < exp(π√(2x/3))."""
        name, first, last = node.name, node.args[0], node.args[-1]
        if name == "sigma" and isinstance(first, Num):
            return Bounds(None, self(last).power(arb(int(first.value) + 1)).upper)
        if name == "tau":
            return Bounds(None, self(build.product(Num(2), Pow(last, Num(6)))).upper)
        line = self._rising(first)
        if name != "p" or line is None or not all(c.is_zero() for c in line[2:]):
            return Bounds()
        x, step = line[:2]
        exponent = arb.pi() * (2 * x / 3).sqrt()
        return Bounds(None, Geometric(exponent.exp(), (exponent * step / (2 * x)).exp()))

    def _of_q_factorial(self, node: Call) -> Bounds:
        """Any of the factors 1 − t·bᵏ multiply to between 1 − s and exp(s) in size, for s = |t|/(1 − |b|)."""
        start, base, *length = node.args
        if free_indices(base) or not (size := abs(self._evaluate(base))) < 1:
            return Bounds()
        lengths = self._rising(length[0]) if length else []
        if lengths is None:
            return Bounds()
        if free_indices(start):
            largest = self(start).upper
            if largest is None or not largest.ratio <= 1:
                return Bounds()
            known, rest = arb(1), largest.first / (1 - size)
        else:
            known, rest = self._at_start(node), abs(self._evaluate(start)) * _power(size, lengths[0]) / (1 - size)
        return _between(known * (1 - rest), known * rest.exp())

    def of_logarithm(self, node: Expr) -> Geometric | None:
        """An upper bound of the logarithm of a factor that tends to 1. For |u| < 1, |log(1 + u)| ≤ |u|/(1 − |u|)."""
        if isinstance(node, Mul):
            return _upper_of_sum([self.of_logarithm(factor) for factor in node.factors])
        if isinstance(node, Pow):
            base, exponent = self.of_logarithm(node.base), self(node.exponent).upper
            return base and exponent and base.times(exponent)
        if is_call(node, "exp"):
            return self(node.args[0]).upper
        if isinstance(node, Add) and build.ONE in node.terms:
            others = list(node.terms)
            others.remove(build.ONE)
            small = self(build.total(others)).upper
            if small and small.first < 1 and small.ratio <= 1:
                return Geometric(small.first / (1 - small.first), small.ratio)
        return None
