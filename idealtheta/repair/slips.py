"""Single slips, found by solving for them.

If only one node of a statement is wrong, the rest says what value that node should have. These targets are passed down
the tree once. A coefficient, an exponent or an index is then read off its target, whatever its size.
"""

from collections.abc import Iterator
from fractions import Fraction
from itertools import accumulate, pairwise
from math import lcm
from operator import mul
from typing import NamedTuple

from flint import acb, arb

from idealtheta.fields.integers import divisors
from idealtheta.language import build
from idealtheta.language.shapes import factors_of, terms_of
from idealtheta.language.tree import Add, Call, Expr, Mul, Num, Pow, Statement, Sym, walk
from idealtheta.repair.edits import (
    REPLACEMENT,
    Edit,
    Path,
    as_power,
    edit,
    is_outermost,
    raised,
    sign_change,
    times_power,
    without_coefficient,
)
from idealtheta.repair.values import Sample, as_constant
from idealtheta.repair.variants import Variant, Variants, signed_power

ACCURACY = 48
"""The bits to which a target must differ from the value that stands there."""

_ROOTS_OF_Q = 55_440  # a missing power of q may have any denominator that divides this
_LARGEST_EXPONENT = 10_000
_MOST_DIVISORS = 48

_TwoValues = tuple[acb, acb]
"""The values at the two sample points."""


class _Site(NamedTuple):
    path: Path
    node: Expr
    target: _TwoValues
    is_term: bool


def _root(x: acb, exponent: int | Fraction) -> acb:
    """A y with y^exponent = x; a real one where there is one."""
    if abs(exponent) == 1:
        return x if exponent == 1 else 1 / x
    if x.contains(0) and exponent > 0:
        return acb(arb(0, (abs(x).upper() ** (arb(exponent.denominator) / exponent.numerator)).upper()))
    if x.real < 0 and exponent.denominator == 1 and exponent % 2:
        return -_root(-x, exponent)
    return x ** (acb(exponent.denominator) / exponent.numerator)


def _cofactors(values: list[acb]) -> list[acb]:
    """For each value, the product of the others. A value may be zero."""
    before = accumulate(values[:-1], mul, initial=acb(1))
    after = list(accumulate(reversed(values[1:]), mul, initial=acb(1)))
    return [x * y for x, y in zip(before, reversed(after), strict=True)]


def _whole(x: arb) -> int | None:
    """The whole number that a narrow interval holds."""
    if not (x.rad() < 1e-6 and abs(x) < 1e12 and x.contains_integer()):
        return None
    return _rounded(x)


def _rounded(x: arb) -> int:
    return round(float(x)) if abs(x) < 1e12 else 0


def _is_constant(node: Expr) -> bool:
    return all(leaf.name in ("I", "pi", "exp", "sqrt") for leaf in walk(node) if isinstance(leaf, Sym | Call))


class Solver:
    """Finds the single slips of a statement, and of statements that are near it."""

    def __init__(self, statement: Statement, samples: tuple[Sample, Sample], variants: Variants) -> None:
        self._samples, self._variants = samples, variants
        self._sample = samples[0]
        self._sizes: dict[Expr, list[tuple[Variant, arb]]] = {}
        self._logs: dict[Expr, arb] = {}
        self._in_tau = build.TAU in walk(*statement.sides)
        self._unit = 1 if statement.nome == "theta" else 2
        self._waves_tried = [
            Call("exp", (build.product(Num(k), build.IMAGINARY, Sym(name)),))
            for name in variants.variables
            for k in range(-8, 9)
            if k
        ]
        calls = [node for node in walk(*statement.sides) if isinstance(node, Call) and node.name != "exp"]
        indices = (call.args[0] for call in calls if call.name == "euler")
        level = lcm(*(int(index.value) for index in indices if isinstance(index, Num)))
        if 1 < level < 10**9 and len(divisors(level)) <= _MOST_DIVISORS:
            calls += [Call("euler", (Num(delta),)) for delta in divisors(level)]
        self._borrowed = [(call, self._log(call)) for call in list(dict.fromkeys(calls))[: 2 * _MOST_DIVISORS]]

    def _values(self, node: Expr) -> _TwoValues:
        return self._samples[0](node), self._samples[1](node)

    def _spend(self, operations: int) -> None:
        self._sample.budget.spend(operations * self._sample.cost)

    def _log(self, base: Expr) -> arb:
        if base not in self._logs:
            self._logs[base] = abs(self._sample(base)).log()
        return self._logs[base]

    def _sites(self, path: Path, node: Expr, target: _TwoValues, is_term: bool) -> Iterator[_Site]:
        self._spend(12)
        if not target[0].is_finite():
            return
        if (target[0] - self._sample(node)).rel_accuracy_bits() >= ACCURACY:
            yield _Site(path, node, target, is_term and not isinstance(node, Add))
        if isinstance(node, Add):
            gap = [t - v for t, v in zip(target, self._values(node), strict=True)]
            for i, term in enumerate(node.terms):
                x, y = self._values(term)
                yield from self._sites((*path, i), term, (x + gap[0], y + gap[1]), True)
        elif isinstance(node, Mul):
            rests = zip(*(_cofactors([sample(f) for f in node.factors]) for sample in self._samples), strict=True)
            for i, (factor, (x, y)) in enumerate(zip(node.factors, rests, strict=True)):
                if not isinstance(as_power(factor)[0], Num | Sym):
                    yield from self._sites((*path, i), factor, (target[0] / x, target[1] / y), False)
        elif isinstance(node, Pow) and isinstance(node.exponent, Num) and (e := node.exponent.value):
            self._spend(20)
            x, y = _root(target[0], e), _root(target[1], e)
            yield from self._sites((*path, 0), node.base, (x, y), False)
            if e % 2 == 0 and isinstance(node.base, Add):
                yield from self._sites((*path, 0), node.base, (-x, -y), False)

    def slips(self, statement: Statement) -> Iterator[Edit]:
        """Edits of one node that make the first false link hold, as far as the values tell. The cheapest come first."""
        for j, (left, right) in enumerate(pairwise(statement.sides), 1):
            if not self._sample(left).overlaps(self._sample(right)):
                yield from self._slips_of_link(statement, j)
                return

    def _slips_of_link(self, statement: Statement, j: int) -> Iterator[Edit]:
        """Those of side j and of the one before it."""
        left, right = statement.sides[j - 1 : j + 1]
        sites = [*self._sites((j,), right, self._values(left), True)]
        sites += self._sites((j - 1,), left, self._values(right), True)
        for site in sites:
            if site.is_term and site.node != build.ZERO:
                yield from self._factors(statement, site)
                yield from self._exponents(statement, site)
                yield from self._waves(statement, site)
            if site.path == (j,) or (len(site.path) > 1 and isinstance(site.node, Add)):
                yield from self._missing_term(statement, site)
        for site in sites:
            if isinstance(site.node, Call):
                yield from self._functions(statement, site, site.node)

    def _as_monomial(self, x: acb, y: acb) -> tuple[acb, Fraction] | None:
        """(c, k) if the values at the two points are those of c·q^k."""
        self._spend(15)
        first, second = (sample.log_q for sample in self._samples)
        k = _whole(abs(x / y).log() / (first - second) * _ROOTS_OF_Q)
        if k is None or abs(k) > _ROOTS_OF_Q * _LARGEST_EXPONENT:
            return None
        c = x * (-first * k / _ROOTS_OF_Q).exp()
        self._spend(300)
        return (c, Fraction(k, _ROOTS_OF_Q)) if c.overlaps(y * (-second * k / _ROOTS_OF_Q).exp()) else None

    def _times_q(self, term: Expr, k: Fraction) -> Expr:
        """term·q^k, written with τ in a statement that has τ and no q."""
        if self._variants.in_q or not self._in_tau:
            return times_power(term, build.Q, k)
        turns = build.number(k * self._unit)
        return build.product(Call("exp", (build.product(turns, build.PI, build.IMAGINARY, build.TAU),)), term)

    def _waves(self, statement: Statement, site: _Site) -> Iterator[Edit]:
        """A missing factor exp(ikz)."""
        ratio = site.target[0] / self._sample(site.node)
        if ratio.imag.contains(0) or not abs(ratio).contains(1):
            return
        self._spend(10 * len(self._waves_tried))
        for wave in self._waves_tried:
            if self._sample(wave).overlaps(ratio):
                new = build.product(wave, site.node)
                yield edit(statement, site.path, new, 1.6, "a factor {} in {place}", wave, scaling=True)

    def _factors(self, statement: Statement, site: _Site) -> Iterator[Edit]:
        """Another sign, constant or power of q in a term, or no such term."""
        term, path = site.node, site.path
        if site.target[0].contains(0):
            words = "without {}" if is_outermost(statement, path) else "without {} in {place}"
            yield edit(statement, path, build.ZERO, 1.85, words, term)
            return
        c, rest = without_coefficient(term)
        x, y = self._values(term if c else rest)
        if not (monomial := self._as_monomial(site.target[0] / x, site.target[1] / y)):
            return
        value, k = monomial
        if (factor := as_constant(value)) is None:
            return
        old = build.product(*filter(_is_constant, factors_of(term)))
        new = build.product(factor, old if c else build.ONE)
        if not isinstance(new, Num) and not (isinstance(factor, Num) and -100 < factor.value < 100):
            new = as_constant(self._sample(new)) or new
        rest = build.product(*(f for f in factors_of(rest) if not _is_constant(f)))
        result = build.product(new, self._times_q(rest, k) if k else rest)
        power = next((f for f in factors_of(term) if as_power(f)[0] == build.Q), None)
        distance = 0.0
        if new == build.negative(old):
            distance = 1.0
        elif new != old:
            new_denominator = without_coefficient(new)[0].denominator > c.denominator
            distance = 1.05 + 0.25 * (abs(c) == 1) + 0.3 * new_denominator + 0.1 * (not isinstance(new, Num))
        if k:
            distance += 1.1 if power else 1.3 + 0.3 * (k < 0)
            old, new = [build.product(x if new != old else build.ONE, power or build.ONE) for x in (old, new)]
            new = self._times_q(new, k)
        if distance == 1.0:
            yield sign_change(statement, path, term)
        elif distance:
            words = "a factor {0} in {place}" if old == build.ONE else "{0} for {1} in {place}"
            yield edit(statement, path, result, distance, words, new, old, scaling=True)

    def _exponents(self, statement: Statement, site: _Site) -> Iterator[Edit]:
        """Another exponent in a term, or a missing power of a function that stands elsewhere."""
        powers = [power for power in map(as_power, factors_of(site.node)) if not isinstance(power[0], Num)]
        own = {base: e for base, e in reversed(powers) if base != build.Q}
        self._spend(10 + 8 * len(own) + 2 * len(self._borrowed))
        ratio = site.target[0] / self._sample(site.node)
        size = abs(ratio).log()
        for base, log in [*((base, self._log(base)) for base in own), *self._borrowed]:
            k = _whole(size / log)
            if not k or abs(k) > _LARGEST_EXPONENT or not (self._sample(base) ** k).overlaps(ratio):
                continue
            new = times_power(site.node, base, k)
            if base not in own:
                words = "a factor {} in {place}"
                yield edit(statement, site.path, new, 1.78 + min(abs(k), 20) / 100, words, raised(base, k))
                continue
            e = own[base]
            words = "{0} for {1} in {place}" if e + k else "without {1} in {place}"
            distance = (1.1 if e + k else 1.4) + min(abs(k), 20) / 100
            yield edit(statement, site.path, new, distance, words, raised(base, e + k), raised(base, e))

    def _missing_term(self, statement: Statement, site: _Site) -> Iterator[Edit]:
        x, y = self._values(site.node)
        if (monomial := self._as_monomial(site.target[0] - x, site.target[1] - y)) and (c := as_constant(monomial[0])):
            term = build.product(c, build.q_power(monomial[1]))
            present = [without_coefficient(other)[1] for other in terms_of(site.node) if other != build.ZERO]
            if without_coefficient(term)[1] in present:
                return
            new = term if site.node == build.ZERO else build.total((site.node, term))
            yield edit(statement, site.path, new, 1.85, "a term {} added in {place}", term)

    def _solved(self, call: Call, target: arb) -> Iterator[Variant]:
        """The function at the power of q that its target's first terms point to: 1 ± c·q^k + …, or q^(k/24)."""
        if len(call.args) != 1:
            return
        log_q = self._sample.log_q
        if call.name in ("eta", "etaq"):
            log_x = log_q if call.name == "etaq" else -2 * arb.pi() * self._sample(build.TAU).imag
            k = _rounded(24 * target.log() / log_x)
            options = [build.product(Num(k), build.TAU) if call.name == "eta" else build.q_power(k)]
        else:
            k = _rounded(abs(target - 1).log() / log_q)
            power = build.monomial(call.args[0])
            options = [Num(k)] if call.name == "euler" else [signed_power(power[0], k)] if power else []
            if call.name == "H" and power:
                options = [signed_power(power[0], k // 2)]
        if 0 < k <= 10 * _LARGEST_EXPONENT:
            yield from ((1.2 if call.name == "euler" else 1.45, Call(call.name, (new,))) for new in options)

    def sizes(self, call: Call) -> Iterator[tuple[Variant, arb]]:
        """The variants of a call that are not zero, with their absolute values."""
        if call in self._sizes:
            self._spend(5 + len(self._sizes[call]) // 3)
            yield from self._sizes[call]
            return
        found = []
        self._spend(20 * len(variants := self._variants(call)))
        for variant in variants:
            size = abs(self._sample(variant[1]))
            if size.is_finite() and (call.name == "sift" or not size.contains(0)):
                found.append((variant, size))
                yield found[-1]
        self._sizes[call] = found

    def _functions(self, statement: Statement, site: _Site, call: Call) -> Iterator[Edit]:
        """Another function, index, order of derivative or argument."""
        self._spend(20)
        target = abs(site.target[0])
        solved = [(variant, abs(self._sample(variant[1]))) for variant in self._solved(call, target)]
        for options in (solved, self.sizes(call) if call.name != "euler" else ()):
            for (distance, new), size in options:
                if size.overlaps(target):
                    yield edit(statement, site.path, new, distance, REPLACEMENT, new, call, scaling=_is_constant(call))
