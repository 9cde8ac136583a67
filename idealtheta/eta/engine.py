"""The reduced Gröbner basis of a level, by linear algebra on q-expansions (after Buchberger and Möller).

The search works modulo one prime, where it proves monomials independent and conjectures the leading ones. The lift
proves each conjecture over Q. If one fails the prime was unlucky, and all starts again with another.

A run may start from what a file holds. That is no more than a conjecture either, and is dropped if any of it fails.
"""

import time
from bisect import bisect_left
from collections import defaultdict
from collections.abc import Callable, Iterable
from concurrent.futures import Executor
from functools import partial
from itertools import chain
from math import gcd
from typing import NamedTuple

from idealtheta.bounds import current_limits, remedy, require
from idealtheta.errors import LimitError
from idealtheta.eta.certify import is_relation, is_well_formed
from idealtheta.eta.completeness import SafeRays
from idealtheta.eta.curve import eta_curve
from idealtheta.eta.cusps import cusps
from idealtheta.eta.expansions import expansions
from idealtheta.eta.kernels import PackedRelation, ascending, batch_degree, certified_relations, has_narrow_front
from idealtheta.eta.staircase import MASK, degree_of, pack, unpack
from idealtheta.eta.standard import StandardMonomials
from idealtheta.eta.storage import Basis, Checkpoint, Element, degree_of_element, is_trivial
from idealtheta.eta.sweep import Sweep
from idealtheta.eta.tasks import spread
from idealtheta.fields.lifting import UnluckyPrimeError
from idealtheta.fields.lifting import primes as primes_below
from idealtheta.progress import Progress

_FIRST_REACH, _SHORT_SERIES = 40, 64
"""A sweep is prepared for this degree, or for as many more as keep its series short."""
_REACH_GROWTH = 1.6
"""A sweep that falls short starts again with this many times the reach: more wastes terms, fewer repeats more work."""
_PRIME_BOUND = 1 << 20
"""Products of series are nearly twice as fast as with 30 bits, and a prime of this size is still seldom unlucky."""
_RESIDUES_PER_LIMIT = 1024
CHECKPOINT_SECONDS = 5.0
_BEGINNING = Checkpoint(0, [])


class LevelBasis(NamedTuple):
    """Elements of the reduced basis, ascending, and whether they are proved to be all of it."""

    basis: Basis
    complete: bool


class _Attempt:
    """The computation with one prime. No monomial in `standard` leads a relation, if all of `standard.leading` do."""

    def __init__(
        self,
        level: int,
        prime: int,
        start: Checkpoint,
        max_degree: int | None,
        executor: Executor | None,
        progress: Progress,
        save: Callable[[Checkpoint], None],
    ) -> None:
        self._curve = eta_curve(level)
        self._prime, self._executor, self._progress, self._save = prime, executor, progress, save
        elements = [{pack(exponents[:-1]): c for exponents, c in element.items()} for element in start.elements]
        self._relations = {next(iter(element)): element for element in elements if len(element) > 1}
        self._standard = StandardMonomials(self._curve, (next(iter(element)) for element in elements), start.degree)
        self._sweep: Sweep | None = None
        if start is not _BEGINNING:
            self._confirm(max_degree)
        self._due = time.monotonic() + CHECKPOINT_SECONDS

    def _confirm(self, max_degree: int | None) -> None:
        """Prove of the start what the search would have: its leading monomials are minimal, the others independent."""
        standard = self._standard
        listed = {monomial for layer in standard.layers for monomial in layer}
        for leading in standard.leading:
            divisors = [leading - step for step in self._curve.steps if leading & MASK * step]
            tail = self._relations.get(leading, {}).keys() - {leading}
            if not divisors or not listed.issuperset([*divisors, *tail]):
                raise UnluckyPrimeError
        end = SafeRays(self._curve, standard.leading).last_suspect_degree()
        if end is not None and end <= standard.degree:  # the search will have nothing left to do
            self._swept(end, end)
        else:
            self._sweep = self._swept(standard.degree, max_degree)

    def _swept(self, degree: int, last_degree: int | None) -> Sweep:
        """A sweep that has passed the layers up to a degree, in which no monomial may be dependent."""
        reach = max(_FIRST_REACH, int(_SHORT_SERIES / self._curve.growth), int(_REACH_GROWTH * degree))
        sweep = Sweep(self._curve, self._prime, reach if last_degree is None else min(reach, last_degree))
        for layer in self._standard.layers[1 : degree + 1]:
            if self._dependent(sweep, layer):
                raise UnluckyPrimeError
        return sweep

    def _dependent(self, sweep: Sweep, layer: dict[int, int]) -> list[int]:
        count = sum(map(len, self._standard.layers[: sweep.degree + 2]))
        residues = count * int(sweep.reach * self._curve.growth) // 2
        if residues > _RESIDUES_PER_LIMIT * current_limits().series_length:
            raise LimitError(
                f"degree {sweep.degree + 1} needs {residues:,} coefficients, more than {_RESIDUES_PER_LIMIT} times "
                f"the limit series_length; {remedy('series_length')}"
            )
        self._progress.update(f"{len(self._standard.leading)} elements; searching degree {sweep.degree + 1}")
        return sweep.dependent(layer)

    def search(self, max_degree: int | None) -> bool:
        """Find the leading monomials up to `max_degree`, and say whether there are provably no others."""
        standard, counted, end, is_quiet = self._standard, -1, None, True
        while True:
            if counted != len(standard.leading) and (is_quiet or standard.degree == max_degree):
                counted, end = len(standard.leading), SafeRays(self._curve, standard.leading).last_suspect_degree()
            is_complete = counted == len(standard.leading) and end is not None and end <= standard.degree
            if is_complete or standard.degree == max_degree:
                self._sweep = None
                return is_complete
            if self._sweep is None or self._sweep.reach == standard.degree:
                self._sweep = None  # to free its memory first
                self._sweep = self._swept(standard.degree, max_degree)
            standard.extend()
            dependent = self._dependent(self._sweep, standard.layers[-1])
            standard.take_as_leading(dependent)
            is_quiet = not dependent
            self._checkpoint()

    def lift(self) -> Basis:
        """Find and certify the relation that each leading monomial leads."""
        task = partial(certified_relations, self._curve.level, self._prime)
        for relations in spread(task, self._work(), self._executor):
            if relations is None:
                raise UnluckyPrimeError
            self._relations.update((next(iter(relation)), relation) for relation in relations)
            self._progress.update(f"{len(self._relations)} of {len(self._standard.leading)} elements certified")
            self._checkpoint()
        return self._elements()

    def _work(self) -> list[tuple[list[int], list[int]]]:
        """The leading monomials that are not lifted yet, in batches, each after the standard ones that it may need."""
        classes, batches = self._standard.by_class(), defaultdict(list)

        def count_below(monomial: int, number: int) -> int:
            return bisect_left(classes[number], ascending(monomial), key=ascending)

        for monomial in sorted(self._standard.leading - self._relations.keys(), key=ascending):
            number = self._curve.class_of(monomial)
            is_alone = has_narrow_front(self._curve.level, count_below(monomial, number))
            batches[number, batch_degree(degree_of(monomial)), monomial if is_alone else None].append(monomial)
        return [(classes[key[0]][: count_below(leading[-1], key[0])], leading) for key, leading in batches.items()]

    def _elements(self) -> Basis:
        """The relations so far, ascending; a leading monomial that is not lifted yet stands alone."""
        leading = sorted(self._standard.leading, key=ascending)
        return [self._homogenized(self._relations.get(monomial, {monomial: 1})) for monomial in leading]

    def _homogenized(self, relation: PackedRelation) -> dict[tuple[int, ...], int]:
        degree, variables = degree_of(next(iter(relation))), len(self._curve.steps)
        return {(*unpack(m, variables), degree - degree_of(m)): c for m, c in relation.items()}

    def _checkpoint(self) -> None:
        if (start := time.monotonic()) >= self._due:
            self._save(Checkpoint(self._standard.degree, self._elements()))
            now = time.monotonic()
            self._due = now + CHECKPOINT_SECONDS * (1 + 4 * (now - start))


def _is_sound(level: int, element: Element) -> bool:
    """Whether it is a leading monomial alone, or a relation in the form that the engine gives."""
    (leading, coefficient), *tail = element.items()
    if leading[-1] or coefficient < 0 or gcd(*element.values()) != 1:
        return False
    try:
        return is_relation(level, element) if tail else is_well_formed(level, element)
    except LimitError:
        return False


def _checked_start(level: int, resume: Checkpoint | None, max_degree: int | None, progress: Progress) -> Checkpoint:
    """What a file holds up to `max_degree`, if all its relations are true; else the beginning."""
    if resume is None:
        return _BEGINNING
    degree = resume.degree if max_degree is None else min(resume.degree, max_degree)
    elements = [element for element in resume.elements if degree_of_element(element) <= degree]
    for count, element in enumerate(elements):
        progress.update(f"{count} of {len(elements)} stored elements certified")
        if not _is_sound(level, element):
            return _BEGINNING
    return Checkpoint(degree, elements)


def compute_basis(
    level: int,
    *,
    max_degree: int | None = None,
    executor: Executor | None = None,
    resume: Checkpoint | None = None,
    save: Callable[[Checkpoint], None] = lambda checkpoint: None,
    primes: Iterable[int] = (),
) -> LevelBasis:
    """The elements of the reduced basis up to `max_degree`. The result does not depend on `primes`, tried first."""
    if is_trivial(level):
        return LevelBasis([], True)
    if max_degree is None:
        require("expanded_size", eta_curve(level).degree, f"the degree of the curve of level {level}")
    supply = chain(primes, primes_below(_PRIME_BOUND))
    with Progress(f"level {level}") as progress:
        start = _checked_start(level, resume, max_degree, progress)
        while True:
            attempt = None
            try:
                attempt = _Attempt(level, next(supply), start, max_degree, executor, progress, save)
                complete = attempt.search(max_degree)
                return LevelBasis(attempt.lift(), complete)
            except UnluckyPrimeError:
                start = _BEGINNING
            except LimitError:
                if attempt is not None or start is _BEGINNING:
                    raise
                start = _BEGINNING  # the limit may be passed only because the file is false
            finally:
                expansions.cache_clear()
                cusps.cache_clear()
