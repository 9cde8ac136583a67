"""Finding the bounds of an induction: the smallest lattices that hold the first series and that the sifts keep."""

from collections.abc import Iterator
from fractions import Fraction
from functools import cache
from math import lcm

from flint import fmpz_mat

from idealtheta.checker.valuations import Polynomials, SiftTable, polynomials, shortfalls, steep
from idealtheta.fields.integers import valuation
from idealtheta.proof.coefficients.towers.modules import coefficients, times_power
from idealtheta.sequences.towers import Family, Induction, Shortfall, StepBound, Tower, TowerTerm

_HEADS = (0, 1, 2, 4, 8)
_SPARE_ROWS = 6
_MOST_LAPS = 10
_LARGEST_GAIN = 64
_LONGEST_LEAD = 6  # steps before the bounds repeat
_LARGEST_EARLY = 130  # modulus of a progression that is proved on its own
_MOST_SHORTFALLS = 24
_TERMS_COMPARED = 60


def _slopes(tower: Tower, prime: int) -> tuple[Fraction, Fraction]:
    """The best (rise, fall). As t^ℓ ≡ t(q^ℓ) modulo ℓ, the rise is at most ℓ times the fall."""
    terms = [(prime * s - i, c) for i, sigma in enumerate(tower.equation, 1) for s, c in enumerate(sigma) if c]
    fall = min(Fraction(valuation(prime, c), weight) for weight, c in terms if weight > 0)
    return prime * fall, fall


class _Estimates:
    """The bounds of one tower, with a head of one length."""

    def __init__(self, tower: Tower, prime: int, head: int) -> None:
        self.tower, self.prime, self.head = tower, prime, head
        self.rise, self.fall = _slopes(tower, prime)
        self.rows = max(prime, head + _SPARE_ROWS)
        self.sifts = [SiftTable(tower, tower.begin + steps, self.rows) for steps in range(len(tower.stages))]
        self.excesses = [sift.least_excess(self.rise, self.fall) for sift in self.sifts]
        self.after = cache(self._after)

    def _intercept(self, elements: list[Polynomials], at_most: Fraction) -> Fraction:
        unit = lcm(self.rise.denominator, at_most.denominator)
        rise, least = int(self.rise * unit), int(at_most * unit)
        for p in (p for element in elements for p in element):
            below = valuation(self.prime, int(p.denom()))
            for r, c in enumerate(p.numer().coeffs()[self.head :], self.head):
                wanted = below - (-rise * r - least) // unit
                if wanted > 0 and c % self.prime**wanted:
                    least = unit * (valuation(self.prime, int(c)) - below) - rise * r
        return Fraction(least, unit)

    def _span(self, elements: list[Polynomials], intercept: Fraction) -> StepBound:
        """The least bound with at most this intercept that holds the elements, whose heads must have full rank."""
        places = [(generator, r) for r in range(self.head) for generator in range(len(elements[0]))]
        heads = [[element[generator][r] for generator, r in places] for element in elements]
        denominator = lcm(*(int(c.denominator) for head in heads for c in head))
        hermite = fmpz_mat([[(c * denominator).numerator for c in head] for head in heads]).hnf().tolist()
        unit = Fraction(1, self.prime ** valuation(self.prime, denominator))
        basis = (
            tuple(TowerTerm(*place, int(c) * unit) for place, c in zip(places, row, strict=True) if c)
            for row in hermite[: len(places)]
        )
        return StepBound(tuple(basis), self._intercept(elements, intercept))

    def _with_rest(self, elements: list[Polynomials], rest: Fraction) -> StepBound:
        """The least bound that holds the elements and all ℓ^⌈rise·r + rest⌉·g·tʳ."""
        rank = len(elements[0])
        estimated = steep(self.prime, rank, range(self.head), self.rise, rest)
        return self._span([*(polynomials(element, rank) for element in estimated), *elements], rest)

    def _first(self) -> StepBound:
        highest = max(valuation(self.prime, c) - self.rise * r for _, r, c in self.tower.start)
        start = polynomials(self.tower.start, len(self.tower.stages[0].generators))
        return self._with_rest([start], highest + self.rise * self.head)

    def _after(self, bound: StepBound, stage: int) -> StepBound:
        sift = self.sifts[stage]
        tail = steep(self.prime, len(sift.rows), range(self.head, self.rows), self.rise, bound.intercept)
        rest = bound.intercept + (self.rise - self.fall) * self.rows + self.excesses[stage]
        return self._with_rest([sift.image(element) for element in [*bound.basis, *tail]], rest)

    def _sum(self, one: StepBound, other: StepBound, steps: int) -> StepBound:
        intercept = min(one.intercept, other.intercept)
        rank = len(self.tower.stage(self.tower.begin + steps).generators)
        elements = [polynomials(element, rank) for element in one.basis + other.basis]
        return self._span(elements, intercept) if elements else StepBound((), intercept)

    def attempts(self, lead: int, period: int, gain: int, early: int) -> Iterator[tuple[Induction, bool]]:
        """Ever wider bounds, each with whether they repeat with this gain after `lead` steps. The last may not."""
        bounds = [self._first()]
        for _ in range(_MOST_LAPS):
            for steps in range(len(bounds) - 1, lead + period):
                bounds.append(self.after(bounds[-1], steps % len(self.sifts)))
            wider = self._sum(bounds[lead], bounds.pop().raised(self.prime, -gain), lead)
            induction = Induction(self.rise, self.fall, self.head, self.rows, tuple(bounds), period, gain, early)
            yield induction, wider == bounds[lead]
            bounds[lead:] = [wider]


def _seems_made_up(family: Family, tower: Tower, shortfall: Shortfall) -> bool:
    """Whether the first coefficients of the element in the members' progression have the factor that it lacks."""
    step, element, lack = shortfall
    m, residue = family.place()
    exponents = range(residue % m, m * _TERMS_COMPARED + element[0].power, m)
    total = [Fraction(0)] * len(exponents)
    for generator, power, c in element:
        term = coefficients(times_power(tower.stage(step).generators[generator], tower.hauptmodul, power), exponents)
        total = [known + c * int(x) for known, x in zip(total, term, strict=True)]
    return all(x == 0 or valuation(family.prime, x) >= lack for x in total)


def _suffices(family: Family, tower: Tower, induction: Induction) -> bool:
    lacking = enumerate(shortfalls(family, tower, induction))
    return all(n < _MOST_SHORTFALLS and _seems_made_up(family, tower, shortfall) for n, shortfall in lacking)


def _leads(family: Family, tower: Tower) -> Iterator[tuple[int, int]]:
    """Pairs (early members, steps before the bounds repeat), the cheapest first."""
    early = 0
    while True:
        available = family.step_of(early) - tower.begin
        if available >= 0:
            yield from ((early, lead) for lead in sorted({0, min(available, _LONGEST_LEAD)}))
        if family.spacing * family.prime ** (family.stride * early) > _LARGEST_EARLY:
            return
        early += 1


def _with_gains(family: Family, estimates: _Estimates, early: int, lead: int) -> Induction | None:
    """A gain above that of the modulus helps only a family that starts a period or more after the bounds repeat."""
    tower = estimates.tower
    period = lcm(len(tower.stages), family.stride)
    is_late = family.step_of(early) - tower.begin >= lead + period
    least_gain = family.slope * period // family.stride
    for gain in range(least_gain, least_gain + (_LARGEST_GAIN if is_late else 1)):
        for induction, repeats in estimates.attempts(lead, period, gain, early):
            is_enough = _suffices(family, tower, induction)
            if repeats and is_enough:
                return induction
            if repeats or not (is_enough or is_late):
                break
        else:
            return None
    return None


def induction_for(family: Family, tower: Tower) -> Induction | None:
    """Bounds that reach the modulus of a family, if any are found. Those with short heads are preferred."""
    if _slopes(tower, family.prime)[1] <= 0 or not tower.start:
        return None
    estimates = cache(lambda head: _Estimates(tower, family.prime, head))
    for early, lead in _leads(family, tower):
        for head in _HEADS:
            if induction := _with_gains(family, estimates(head), early, lead):
                return induction
    return None
