"""What an induction by Watson's method consists of, and the identities that it needs. docs/towers.md has the argument.

The prover finds a `Tower` and an `Induction`, and the checker reads them. Both take the statements from here.
"""

from collections.abc import Iterable, Iterator
from fractions import Fraction
from math import gcd
from typing import NamedTuple

from idealtheta.bounds import require
from idealtheta.errors import UnsupportedError
from idealtheta.fields.integers import valuation
from idealtheta.language import build
from idealtheta.language.tree import Call, Expr, Nome, Num, Statement
from idealtheta.sequences.generating import generating_function, progression
from idealtheta.sequences.relations import Relation, eta_product

EtaProduct = tuple[tuple[int, int], ...]
"""∏ η(δτ)^r over the pairs (δ, r)."""


def order_at_infinity(product: EtaProduct) -> Fraction:
    """The power of q with which an eta product starts."""
    return Fraction(sum(delta * r for delta, r in product), 24)


def product_tree(product: EtaProduct, offset: Fraction | int = 0, scale: int = 1) -> Expr:
    """q^(−offset) times an eta product, at q^scale."""
    factors = eta_product(*((scale * delta, r) for delta, r in product))
    return build.product(build.q_power(scale * (order_at_infinity(product) - offset)), factors)


class SourceSequence(NamedTuple):
    """The function y ↦ factor·a(scale·y + centre), where Σ a(n)qⁿ is the `series`."""

    factor: Fraction
    series: Expr
    scale: int
    centre: Fraction


class Family(NamedTuple):
    """h(ℓ^(stride·k)·y) ≡ 0 modulo ℓ^(slope·k + exponent), for all k ≥ 0 and all y in origin + spacing·Z.

    Here ℓ is the `prime`, and h is the sum of the `sources`. The denominator of `origin` divides ℓ^stride − 1, and
    each source has a whole index at y = origin.
    """

    sources: tuple[SourceSequence, ...]
    prime: int
    stride: int
    spacing: int
    origin: Fraction
    skips_zero: bool
    """Whether the y are whole, and nothing is claimed for y = 0."""
    slope: int
    exponent: int
    nome: Nome

    def offset(self, step: int) -> Fraction:
        """The c in [0, 1) that has the denominator of the origin, and ℓ^step·c ≡ origin modulo 1."""
        above, below = self.origin.numerator, self.origin.denominator
        return Fraction(above * pow(self.prime, -step, below) % below, below)

    def digit(self, step: int) -> int:
        """The d in 0, …, ℓ − 1 with S_(step + 1) = sift(S_step, ℓ, d)."""
        return int(self.prime * self.offset(step + 1) - self.offset(step))

    def series(self, step: int, m: int = 1, residue: int = 0) -> Expr:
        """sift(S_step, m, residue), where S_step = Σ h(ℓ^step·(n + offset))qⁿ."""
        require("derivative", step, "the number of sifts")
        terms = []
        for factor, series, scale, centre in self.sources:
            stretch = scale * self.prime**step
            start = stretch * (residue + self.offset(step)) + centre
            terms.append(build.product(build.number(factor), progression(series, stretch * m, int(start), self.nome)))
        return build.total(terms)

    def step_of(self, k: int) -> int:
        """The last S_step whose coefficients hold the member k of the family."""
        shared = valuation(self.prime, self.spacing)
        return self.stride * k + (min(shared, valuation(self.prime, self.origin)) if self.origin else shared)

    def place(self) -> tuple[int, int]:
        """(m, r) such that the member k is the coefficient of q^(mn + r) in the series at `step_of(k)`."""
        step = self.step_of(0)
        return self.spacing // self.prime**step, int(self.origin / self.prime**step - self.offset(step))


def _common_factor(relation: Relation, prime: int) -> tuple[list[Fraction], int, int]:
    """Numbers c_i, and (a, b), such that the factors of the terms are c_i times one multiple of ℓ^(a·k + b)."""
    leading = [next(filter(None, term.factor.terms[0][1])) for term in relation.terms]
    shared, *others = (term.factor * (1 / c) for term, c in zip(relation.terms, leading, strict=True))
    if any(other != shared for other in others):
        raise UnsupportedError("its terms have different factors in n or k")
    slope = min(valuation(prime, shape.base) if shape.base else 0 for shape, _ in shared.terms)
    return leading, slope, min(valuation(prime, c) for _, table in shared.terms for c in table if c)


def family_of(relation: Relation) -> Family:
    """A `Family` that implies one of the `parts` of a relation; else `UnsupportedError` says why there is none."""
    if relation.modulus is None or relation.rest or not relation.terms:
        raise UnsupportedError("it is no congruence among sequences alone")
    prime, slope, exponent = relation.prime_power()
    indices = [term.argument for term in relation.terms]
    ratio = indices[0].ratio
    if ratio < 1 or ratio % prime or any(index.ratio != ratio for index in indices):
        raise UnsupportedError(f"its progressions do not all grow by one multiple of {prime}")
    if any(index.slope <= 0 or index.slope % 1 or index(0) % 1 for index in indices):
        raise UnsupportedError("its indices are not whole progressions in n")
    spacing = gcd(*(int(index.slope) for index in indices))
    origin, *others = {index.start * spacing / index.slope for index in indices}
    stride = valuation(prime, ratio)
    drift = (ratio // prime**stride - 1) * origin  # the other factors of the ratio move y by multiples of this
    if others or (prime**stride - 1) * origin % 1 or drift % 1:
        raise UnsupportedError("its progressions are not the multiples of one whole progression")
    starts_past_zero = relation.first is not None and spacing * relation.first + origin > 0
    skips_zero = origin.denominator == 1 and (origin % spacing != 0 or starts_past_zero)
    factors, factor_slope, factor_exponent = _common_factor(relation, prime)
    sources = tuple(
        SourceSequence(factor, generating_function(sequence), int(index.slope) // spacing, index.centre)
        for factor, (_, sequence, index) in zip(factors, relation.terms, strict=True)
    )
    modulus = max(0, slope - factor_slope), exponent - factor_exponent
    return Family(sources, prime, stride, gcd(spacing, int(drift)), origin, skips_zero, *modulus, relation.nome)


class TowerTerm(NamedTuple):
    """coefficient·g·t^power, where g is the generator with this number."""

    generator: int
    power: int
    coefficient: Fraction


TowerElement = tuple[TowerTerm, ...]


def scaled(element: TowerElement, factor: Fraction) -> TowerElement:
    """A multiple of an element."""
    return tuple(TowerTerm(generator, power, c * factor) for generator, power, c in element)


Sigmas = tuple[tuple[Fraction, ...], ...]


class Stage(NamedTuple):
    """The generators g for one step, and for each the sifts of ℓ successive g·tʲ in the generators of the next step."""

    generators: tuple[EtaProduct, ...]
    images: tuple[tuple[TowerElement, ...], ...]


class Tower(NamedTuple):
    """From the step `begin` on, each S_step is the `constant` plus a combination of the g·tʳ of its stage."""

    hauptmodul: EtaProduct
    equation: Sigmas
    """The coefficients of σ_1, …, σ_ℓ in the modular equation t^ℓ = Σ σ_i(t(q^ℓ))·t^(ℓ − i)."""
    lowest: int
    """The first j of the images."""
    stages: tuple[Stage, ...]
    """They repeat in turn."""
    begin: int
    constant: Fraction
    start: TowerElement

    def stage(self, step: int) -> Stage:
        """The stage of a step."""
        return self.stages[(step - self.begin) % len(self.stages)]


class StepBound(NamedTuple):
    """The combinations, with coefficients that have no ℓ in their denominators, of some elements.

    Those are the `basis`, which has only powers of t below the head of the induction, and from the head on the
    ℓ^⌈rise·r + intercept⌉·g·tʳ.
    """

    basis: tuple[TowerElement, ...]
    intercept: Fraction

    def raised(self, prime: int, gain: int) -> "StepBound":
        """ℓ^gain times the bound."""
        factor = Fraction(prime) ** gain
        return StepBound(tuple(scaled(element, factor) for element in self.basis), self.intercept + gain)


class Induction(NamedTuple):
    """A bound for each step of a tower. After those that are listed, the last `period` repeat, times ℓ^gain."""

    rise: Fraction
    fall: Fraction
    """The coefficient of tˢ in σ_i has a valuation of at least rise·s − fall·i."""
    head: int
    rows: int
    """The images of g·tʲ are computed for j below this, and estimated from there on."""
    bounds: tuple[StepBound, ...]
    period: int
    gain: int
    early: int
    """So many members come before the bounds repeat, and are proved one by one."""

    def bound(self, steps: int) -> tuple[StepBound, int]:
        """The bound so many steps after the beginning: one that is listed, and the exponent of ℓ that multiplies it."""
        laps = max(0, (steps - len(self.bounds)) // self.period + 1)
        return self.bounds[steps - laps * self.period], laps * self.gain


class Shortfall(NamedTuple):
    """The bound of a step holds ℓ^e times an element with whole coefficients, and a member needs ℓ^(e + lack)."""

    step: int
    element: TowerElement
    lack: int


def _sifted(series: Expr, m: int, residue: int) -> Expr:
    return Call("sift", (series, Num(m), Num(residue)))


def power_tree(factor: Expr, t: Expr, power: int) -> Expr:
    """factor·t^power."""
    return build.product(factor, build.power(t, Num(power))) if power else factor


def polynomial_tree(terms: Iterable[tuple[int, int | Fraction]], t: Expr) -> Expr:
    """Σ c·tʳ over the pairs (r, c)."""
    return build.total(power_tree(build.number(c), t, r) for r, c in terms if c)


def element_tree(element: TowerElement, generators: Iterable[Expr], t: Expr) -> Expr:
    """An element, as a sum of generators times polynomials."""
    terms = []
    for place, generator in enumerate(generators):
        if own := [(power, c) for number, power, c in element if number == place]:
            terms.append(build.product(polynomial_tree(own, t), generator))
    return build.total(terms)


def equation_sides(tower: Tower, t: Expr, dilated: Expr) -> tuple[Expr, Expr]:
    """The modular equation, where `dilated` is t(q^ℓ)."""
    prime = len(tower.equation)
    sigmas = [polynomial_tree(enumerate(sigma), dilated) for sigma in tower.equation]
    terms = (power_tree(sigma, t, prime - i) for i, sigma in enumerate(sigmas, 1) if sigma != build.ZERO)
    return build.power(t, Num(prime)), build.total(terms)


def generator_trees(family: Family, tower: Tower, step: int) -> list[Expr]:
    """The generators of a step, as series in whole powers of q."""
    return [product_tree(generator, family.offset(step)) for generator in tower.stage(step).generators]


def identities(family: Family, tower: Tower) -> Iterator[Statement]:
    """The modular equation; the first series of the tower; and the images, by stage, generator and power."""
    t = product_tree(tower.hauptmodul)
    yield Statement(equation_sides(tower, t, product_tree(tower.hauptmodul, scale=family.prime)), family.nome)
    start = element_tree(tower.start, generator_trees(family, tower, tower.begin), t)
    if tower.constant:
        start = build.total((build.number(tower.constant), start))
    yield Statement((family.series(tower.begin), start), family.nome)
    for step, stage in enumerate(tower.stages, tower.begin):
        following = generator_trees(family, tower, step + 1)
        for generator, images in zip(generator_trees(family, tower, step), stage.images, strict=True):
            for power, image in enumerate(images, tower.lowest):
                sifted = _sifted(power_tree(generator, t, power), family.prime, family.digit(step))
                yield Statement((sifted, element_tree(image, following, t)), family.nome)


def _divisible(series: Expr, exponent: int, family: Family) -> Statement:
    lift = max(0, 1 - exponent)
    lifted = build.product(Num(family.prime**lift), series)
    return Statement((lifted, build.ZERO), family.nome, family.prime ** (exponent + lift))


def congruences(family: Family, tower: Tower, early: int, shortfalls: Iterable[Shortfall]) -> Iterator[Statement]:
    """The early members; then, for each shortfall, that the progression of the members makes up for it."""
    m, residue = family.place()
    residue %= m
    constant = build.ZERO if residue else build.number(tower.constant)
    for k in range(early):
        member = build.minus(family.series(family.step_of(k), m, residue), constant)
        yield _divisible(member, family.slope * k + family.exponent, family)
    t = product_tree(tower.hauptmodul)
    for step, element, lack in shortfalls:
        term = element_tree(element, generator_trees(family, tower, step), t)
        yield _divisible(_sifted(term, m, residue), lack, family)
