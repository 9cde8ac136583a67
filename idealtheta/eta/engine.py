"""The reduced Gröbner basis of a level, by linear algebra on q-expansions (after Buchberger and Möller).

The search works modulo one prime, where it proves monomials independent and conjectures the leading ones. The lift
proves each conjecture over Q. If one fails the prime was unlucky, and all starts again with another.
"""

import time
from bisect import bisect_left
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import Executor
from functools import partial
from itertools import chain
from typing import NamedTuple

from flint import fmpz

from idealtheta.bounds import current_limits, require
from idealtheta.errors import LimitError
from idealtheta.eta.completeness import SafeRays, UnluckyPrimeError
from idealtheta.eta.curve import eta_curve
from idealtheta.eta.expansions import expansions
from idealtheta.eta.kernels import Relation, ascending, certified_relations, dependent_monomials
from idealtheta.eta.staircase import degree_of, pack, unpack
from idealtheta.eta.standard import StandardMonomials
from idealtheta.eta.storage import Basis, Checkpoint
from idealtheta.eta.tasks import spread
from idealtheta.modular.newman import divisors
from idealtheta.progress import Progress

_ROUND_GROWTH = 1.5
"""Each round has this many times the monomials of the last: more overshoots the end, fewer repeats more work."""
_ENTRIES_PER_LIMIT = 32
CHECKPOINT_SECONDS = 5.0


class Outcome(NamedTuple):
    """Elements of the reduced basis, ascending, and whether they are proved to be all of it."""

    basis: Basis
    complete: bool


def _large_primes() -> Iterator[int]:
    return (n for n in range(2**30 - 1, 2, -2) if fmpz(n).is_prime())


class _Attempt:
    """The computation with one prime. No monomial in `standard` leads a relation, if all of `standard.leading` do."""

    def __init__(
        self,
        level: int,
        prime: int,
        start: Checkpoint,
        executor: Executor | None,
        progress: Progress,
        save: Callable[[Checkpoint], None],
    ) -> None:
        self._curve = eta_curve(level)
        self._prime, self._executor, self._progress, self._save = prime, executor, progress, save
        elements = [{pack(exponents[:-1]): c for exponents, c in element.items()} for element in start.elements]
        self._relations = {next(iter(element)): element for element in elements if len(element) > 1}
        self._standard = StandardMonomials(self._curve, (next(iter(element)) for element in elements), start.degree)
        self._due = time.monotonic() + CHECKPOINT_SECONDS

    def search(self, max_degree: int | None) -> bool:
        """Find the leading monomials up to `max_degree`, and say whether there are provably no others."""
        standard = self._standard
        while True:
            rays = SafeRays(self._curve, standard.leading)
            end = rays.last_suspect_degree()
            if end is not None and end <= standard.degree:
                return True
            if standard.degree == max_degree:
                return False
            done, target = standard.degree, _ROUND_GROWTH * len(standard)
            while len(standard) < target and standard.degree not in (end, max_degree):
                standard.extend()
            last = {layer[m]: m for layer in standard.layers[done + 1 :] for m in rays.suspects(layer)}
            classes = standard.by_class()
            work = [classes[number][: classes[number].index(monomial) + 1] for number, monomial in last.items()]
            standard.remove(self._dependent([monomials for monomials in work if len(monomials) > 1]))
            self._checkpoint()

    def _dependent(self, work: list[list[int]]) -> set[int]:
        degree = self._standard.degree
        entries = max(map(len, work), default=0) * int(degree * self._curve.growth)
        if entries > _ENTRIES_PER_LIMIT * current_limits().series_length:
            raise LimitError(
                f"degree {degree} needs a matrix of {entries:,} coefficients, more than {_ENTRIES_PER_LIMIT} times "
                "the limit series_length; raise it with --limit series_length=N"
            )
        dependent: set[int] = set()
        task = partial(dependent_monomials, self._curve.level, degree, self._prime)
        for count, found in enumerate(spread(task, work, self._executor), 1):
            dependent.update(found)
            self._progress.update(
                f"{len(self._standard.leading)} elements; searching to degree {degree}, class {count} of {len(work)}"
            )
        return dependent

    def lift(self) -> Basis:
        """Find and certify the relation that each leading monomial leads."""
        pending = defaultdict(list)
        for monomial in sorted(self._standard.leading - self._relations.keys(), key=ascending):
            pending[self._curve.class_of(monomial)].append(monomial)
        classes = self._standard.by_class()
        work = [
            (classes[number][: bisect_left(classes[number], ascending(leading[-1]), key=ascending)], leading)
            for number, leading in pending.items()
        ]
        degree = max(map(degree_of, self._standard.leading), default=0)
        task = partial(certified_relations, self._curve.level, degree, self._prime)
        for relations in spread(task, work, self._executor):
            if relations is None:
                raise UnluckyPrimeError
            self._relations.update((next(iter(relation)), relation) for relation in relations)
            self._progress.update(f"{len(self._relations)} of {len(self._standard.leading)} elements certified")
            self._checkpoint()
        return self._elements()

    def _elements(self) -> Basis:
        """The relations so far, ascending; a leading monomial that is not lifted yet stands alone."""
        leading = sorted(self._standard.leading, key=ascending)
        return [self._homogenized(self._relations.get(monomial, {monomial: 1})) for monomial in leading]

    def _homogenized(self, relation: Relation) -> dict[tuple[int, ...], int]:
        degree, variables = degree_of(next(iter(relation))), len(self._curve.steps)
        return {(*unpack(m, variables), degree - degree_of(m)): c for m, c in relation.items()}

    def _checkpoint(self) -> None:
        if (start := time.monotonic()) >= self._due:
            self._save(Checkpoint(self._standard.degree, self._elements()))
            now = time.monotonic()
            self._due = now + CHECKPOINT_SECONDS * (1 + 4 * (now - start))


def compute_basis(
    level: int,
    *,
    max_degree: int | None = None,
    executor: Executor | None = None,
    resume: Checkpoint | None = None,
    save: Callable[[Checkpoint], None] = lambda checkpoint: None,
    primes: Iterable[int] = (),
) -> Outcome:
    """The elements of the reduced basis up to `max_degree`. The result does not depend on `primes`, tried first."""
    if len(divisors(level)) < 3:
        return Outcome([], True)
    if max_degree is None:
        require("expanded_size", eta_curve(level).degree, f"the degree of the curve of level {level}")
    start, supply = resume or Checkpoint(0, []), chain(primes, _large_primes())
    with Progress(f"level {level}") as progress:
        while True:
            try:
                attempt = _Attempt(level, next(supply), start, executor, progress, save)
                complete = attempt.search(max_degree)
                return Outcome(attempt.lift(), complete)
            except UnluckyPrimeError:
                start = Checkpoint(0, [])
            finally:
                expansions.cache_clear()
