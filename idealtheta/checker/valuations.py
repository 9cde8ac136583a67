"""The powers of ℓ in an induction by Watson's method. docs/towers.md has the argument."""

from collections.abc import Iterator
from fractions import Fraction
from itertools import chain
from math import ceil

from flint import fmpq_mat, fmpq_poly

from idealtheta.bounds import require
from idealtheta.checker.reading import demand
from idealtheta.fields.cyclotomic import rational
from idealtheta.fields.integers import valuation
from idealtheta.sequences.towers import (
    Family,
    Induction,
    Shortfall,
    Stage,
    StepBound,
    Tower,
    TowerElement,
    TowerTerm,
    order_at_infinity,
    scaled,
)

Polynomials = list[fmpq_poly]
"""An element, as the polynomial in t that multiplies each generator."""


def _check_element(element: TowerElement, stage: Stage) -> None:
    demand(all(0 <= term.generator < len(stage.generators) for term in element), "a term has no generator")


def _check_shape(family: Family, tower: Tower) -> None:
    """Every product has whole powers of q and whole coefficients, and the stages repeat as the digits do."""
    demand(order_at_infinity(tower.hauptmodul).denominator == 1, "the Hauptmodul has fractional powers of q")
    demand(len(tower.equation) == family.prime, "the modular equation has the wrong degree")
    demand(1 - family.prime <= tower.lowest <= 0, "the images do not include that of a generator itself")
    repeats = family.offset(tower.begin + len(tower.stages)) == family.offset(tower.begin)
    demand(tower.stages and repeats, "the stages do not repeat as the progressions do")
    demand(not tower.constant or family.skips_zero, "the constant term is among the members")
    _check_element(tower.start, tower.stages[0])
    for step, stage in enumerate(tower.stages, tower.begin):
        orders = (order_at_infinity(generator) - family.offset(step) for generator in stage.generators)
        demand(all(order.denominator == 1 for order in orders), "a generator has fractional powers of q")
        is_full = [len(images) for images in stage.images] == [family.prime] * len(stage.generators)
        demand(stage.generators and is_full, "a stage does not have the images of some generators")
        for images in stage.images:
            for image in images:
                _check_element(image, tower.stage(step + 1))


def _check_slopes(prime: int, tower: Tower, induction: Induction) -> None:
    """The modular equation carries a bound rise·r − fall·j + γ from ℓ successive rows j to the next."""
    rise, fall = induction.rise, induction.fall
    demand(rise > fall and rise > 0, "the bounds do not rise fast enough")
    for i, sigma in enumerate(tower.equation, 1):
        for s, c in enumerate(sigma):
            demand(not c or valuation(prime, c) >= rise * s - fall * i, "the modular equation breaks the slopes")


def polynomials(element: TowerElement, rank: int, shift: int = 0) -> Polynomials:
    """t^shift times an element."""
    found = [fmpq_poly() for _ in range(rank)]
    for generator, power, c in element:
        demand(power + shift >= 0, "a power of t is too low")
        found[generator][power + shift] += rational(c)
    return found


class SiftTable:
    """The sift from one step to the next. `rows[g][j]` is the image of g·tʲ, for 0 ≤ j < length."""

    def __init__(self, tower: Tower, step: int, length: int) -> None:
        self.prime, self.rank = len(tower.equation), len(tower.stage(step + 1).generators)
        self.rows = [self._continued(tower, images, length) for images in tower.stage(step).images]

    def _continued(self, tower: Tower, images: tuple[TowerElement, ...], length: int) -> list[Polynomials]:
        """By the modular equation. The images for j < 0 may hold 1/t."""
        degree = max([0, *(term.power for image in images for term in image)]) + length * max(map(len, tower.equation))
        require("expanded_size", self.rank * length * degree, "the number of coefficients in an induction")
        sigmas = [fmpq_poly([rational(c) for c in sigma]) for sigma in tower.equation]
        rows = [polynomials(image, self.rank, shift=1) for image in images]
        while len(rows) < length - tower.lowest:
            terms = [[sigma * p for p in rows[-i]] for i, sigma in enumerate(sigmas, 1)]
            rows.append([sum(column, fmpq_poly()) for column in zip(*terms, strict=True)])
        rows = rows[-tower.lowest :]
        demand(all(p[0] == 0 for row in rows for p in row), "an image has a negative power of t")
        return [[p.right_shift(1) for p in row] for row in rows]

    def image(self, element: TowerElement) -> Polynomials:
        """That of an element whose powers of t are among the rows."""
        total = [fmpq_poly() for _ in range(self.rank)]
        for generator, j, c in element:
            total = [known + rational(c) * p for known, p in zip(total, self.rows[generator][j], strict=True)]
        return total

    def least_excess(self, rise: Fraction, fall: Fraction) -> Fraction:
        """A γ such that the coefficient of tʳ in the row j has a valuation ≥ rise·r − fall·j + γ.

        It holds for the last ℓ rows, and so for all that follow them.
        """
        last = [(j, p) for rows in self.rows for j in range(len(rows) - self.prime, len(rows)) for p in rows[j]]
        terms = ((j, r, c) for j, p in last for r, c in enumerate(p.coeffs()) if c)
        return min((valuation(self.prime, c) - rise * r + fall * j for j, r, c in terms), default=Fraction(0))


def steep(prime: int, rank: int, powers: range, rise: Fraction, intercept: Fraction) -> Iterator[TowerElement]:
    """The ℓ^⌈rise·r + intercept⌉·g·tʳ for some r."""
    for r in powers:
        exponent = ceil(rise * r + intercept)
        require("exponent", abs(exponent), "an exponent in an induction")
        yield from ((TowerTerm(generator, r, Fraction(prime) ** exponent),) for generator in range(rank))


def _check_within(
    elements: list[Polynomials], bound: StepBound, prime: int, induction: Induction, complaint: str
) -> None:
    """Each element lies within a bound."""
    head = induction.head
    for element in elements:
        tail = ((r, c) for p in element for r, c in enumerate(p.coeffs()) if c and r >= head)
        demand(all(valuation(prime, c) >= induction.rise * r + bound.intercept for r, c in tail), complaint)
    if head and elements:
        spanning = [polynomials(element, len(elements[0])) for element in bound.basis]
        basis, heads = (fmpq_mat([[p[r] for p in x for r in range(head)] for x in xs]) for xs in (spanning, elements))
        demand(basis.det() != 0, "the basis of a bound is dependent")
        demand(all(c.denominator % prime for c in (heads * basis.inv()).entries()), complaint)


def _check_step(sift: SiftTable, before: StepBound, after: StepBound, induction: Induction) -> None:
    """A sift takes one bound into the next."""
    prime, rise, head, rows = sift.prime, induction.rise, induction.head, induction.rows
    computed = [*before.basis, *steep(prime, len(sift.rows), range(head, rows), rise, before.intercept)]
    _check_within(list(map(sift.image, computed)), after, prime, induction, "a computed row breaks a bound")
    # The images of the other elements of the bound are combinations of the ℓ^⌈rise·r + rest⌉·g·tʳ with r ≥ 0.
    rest = before.intercept + (rise - induction.fall) * rows + sift.least_excess(rise, induction.fall)
    estimated = [polynomials(element, sift.rank) for element in steep(prime, sift.rank, range(head), rise, rest)]
    complaint = "the rows that are not computed may break a bound"
    demand(rest >= after.intercept, complaint)
    _check_within(estimated, after, prime, induction, complaint)


def _check_bounds(prime: int, tower: Tower, induction: Induction) -> None:
    """The series of each step lies within its bound."""
    bounds, period, head = induction.bounds, induction.period, induction.head
    demand(0 < period <= len(bounds) and period % len(tower.stages) == 0, "the bounds do not repeat with the stages")
    demand(induction.rows >= max(prime, head), "too few rows are computed")
    for step, bound in enumerate(bounds, tower.begin):
        for element in bound.basis:
            _check_element(element, tower.stage(step))
        is_low = all(0 <= term.power < head for element in bound.basis for term in element)
        demand(is_low and len(bound.basis) == head * len(tower.stage(step).generators), "a basis is not of the head")
    start = polynomials(tower.start, len(tower.stages[0].generators))
    _check_within([start], bounds[0], prime, induction, "the first series breaks its bound")
    sifts = [SiftTable(tower, tower.begin + steps, induction.rows) for steps in range(len(tower.stages))]
    for steps, bound in enumerate(bounds):
        following, gain = induction.bound(steps + 1)
        _check_step(sifts[steps % len(sifts)], bound, following.raised(prime, gain), induction)


def shortfalls(family: Family, tower: Tower, induction: Induction) -> Iterator[Shortfall]:
    """The elements that span a bound and are not plainly multiples of the modulus, for the members of one period."""
    prime, rise = family.prime, induction.rise
    for k in range(induction.early, induction.early + induction.period // family.stride):
        step = family.step_of(k)
        bound, gain = induction.bound(step - tower.begin)
        needed = family.slope * k + family.exponent - gain
        rank = len(tower.stage(step).generators)
        powers = range(induction.head, ceil((needed - bound.intercept) / rise))
        for element in chain(bound.basis, steep(prime, rank, powers, rise, bound.intercept)):
            content = min((valuation(prime, c) for _, _, c in element if c), default=needed)
            if content < needed:
                yield Shortfall(step, scaled(element, Fraction(prime) ** -content), needed - content)


def check_valuations(family: Family, tower: Tower, induction: Induction) -> None:
    """The family holds, if the `identities` of the tower and the `congruences` for its `shortfalls` do."""
    _check_shape(family, tower)
    _check_slopes(family.prime, tower, induction)
    _check_bounds(family.prime, tower, induction)
    members, rest = divmod(induction.period, family.stride)
    demand(rest == 0 and induction.gain >= family.slope * members, "the bounds do not grow as the modulus does")
    repeats_from = tower.begin + len(induction.bounds) - induction.period
    demand(family.step_of(induction.early) >= repeats_from, "a member comes before the bounds repeat")
