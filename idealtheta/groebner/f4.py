"""Gröbner bases over F_p, Q and Q(ζ) by F4, and the proof that they are right.

Over F_p the run modulo p is all. Otherwise a prime learns the trace, which is replayed over Z[ζ]. So every element found
lies in the ideal, and has the leading monomial that it has modulo the prime. It remains to prove that none is missing.
If a replay or that proof fails, the prime was one of finitely many unlucky ones, and the next one is taken.
"""

from collections.abc import Iterable, Sequence
from functools import partial
from itertools import chain
from typing import NamedTuple

from idealtheta.fields.lifting import UnluckyPrimeError, primes, root_modulo, with_lucky_prime
from idealtheta.fields.number_fields import CyclotomicField
from idealtheta.fields.prime_fields import PrimeField
from idealtheta.groebner.grading import Grading
from idealtheta.groebner.hilbert import HilbertSeries, complete_intersection_series, hilbert_series
from idealtheta.groebner.integral import CyclotomicIntegers, Integral
from idealtheta.groebner.macaulay import Shapes, Support
from idealtheta.groebner.monomials import Monomial, has_finite_staircase
from idealtheta.groebner.replay import needed_steps, remainders, replay
from idealtheta.groebner.ring import Polynomial
from idealtheta.groebner.trace import Trace
from idealtheta.progress import Progress

_PRIMES_BELOW = 2**30  # one digit of Python's integers, and less than a word in a browser
_HIGHEST_RANK = 48  # of Z[ζ]; a product of two coefficients costs its square


def has_f4(generators: Sequence[Polynomial]) -> bool:
    """Whether `f4` suits the coefficients of some non-zero polynomials."""
    field = generators[0].ring.field
    if isinstance(field, CyclotomicField):
        return field.n <= _HIGHEST_RANK or CyclotomicIntegers(p.monic() for p in generators).rank <= _HIGHEST_RANK
    return isinstance(field, PrimeField)


def f4(
    generators: Sequence[Polynomial], series: HilbertSeries | None = None, first_primes: Iterable[int] = ()
) -> list[Polynomial]:
    """The reduced basis of non-zero polynomials which are homogeneous or whose order compares degrees first.

    `series` is the Hilbert series of a homogeneous ideal, if it is known. The result does not depend on `first_primes`.
    """
    field = generators[0].ring.field
    with Progress("Gröbner basis") as progress:
        system = _System(generators, series, progress)
        if isinstance(field, PrimeField):
            residues = [list(map(int, p._stored.coeffs())) for p in system.generators]
            trace, basis, _ = system.learn(residues, field.p)
            return [system.polynomial(trace.shapes, number, trace.residues[number]) for number in basis]
        integers = CyclotomicIntegers(system.generators)
        candidates = chain(first_primes, primes(_PRIMES_BELOW, integers.n))
        return with_lucky_prime(partial(system.lifted_basis, integers), candidates)


class _Learnt(NamedTuple):
    trace: Trace
    basis: list[int]
    has_known_series: bool


class _System:
    """Some generators, made monic, and what is known of them before any prime is chosen."""

    def __init__(self, generators: Sequence[Polynomial], series: HilbertSeries | None, progress: Progress) -> None:
        self.generators = [p.monic() for p in generators]
        self._ring = generators[0].ring
        self._layout = self._ring._layout
        self._supports: list[Support] = [self._layout.packed_monomials(p._stored) for p in generators]
        self._grading = Grading(generators)
        self._series = series
        self._progress = progress

    def learn(self, residues: Sequence[list[int]], prime: int) -> _Learnt:
        """The run modulo a prime. A Hilbert series can end it early, in two ways.

        Elements of a homogeneous ideal whose leading monomials have its series are a Gröbner basis (Traverso, "Hilbert
        functions and the Buchberger algorithm").

        Otherwise let J be the ideal of the top forms of r generators in n ≥ r variables. While no degree falls, each
        leading monomial found is one of J. If these have the series ∏(1 − t^deg)/(1 − t)^n, then J has dimension n − r,
        so the top forms are a regular sequence and J has the same series. The top forms of the whole ideal are then J
        (Macaulay), and again the elements found are a Gröbner basis.
        """
        series, size = self._series, self._layout.size
        if series is None and len(self.generators) <= size:
            series = complete_intersection_series([p.degree for p in self.generators], size)
        trace = Trace(Shapes(self._layout, self._grading, self._supports), residues, prime)
        has_series = trace.complete(series, self._progress)
        return _Learnt(trace, trace.reduced_basis(), has_series and self._series is not None)

    def lifted_basis(self, integers: CyclotomicIntegers, prime: int) -> list[Polynomial]:
        """The reduced basis in characteristic zero, from the trace modulo a prime."""
        root = root_modulo(integers.n, prime)
        generators = [integers.integral(p) for p in self.generators]
        if any(p.leading % prime == 0 for p in generators):
            raise UnluckyPrimeError
        trace, basis, has_known_series = self.learn([p.residues(prime, root) for p in generators], prime)
        shapes = trace.shapes
        known = dict(enumerate(generators))
        steps = needed_steps(trace.steps, basis) if trace.has_skipped else trace.steps
        for count, step in enumerate(steps):
            self._progress.update(f"exact step {count + 1} of {len(steps)}")
            known |= replay(step, known, integers)
        leading = [shapes.leading(number) for number in basis]
        if trace.has_skipped and not has_known_series and not self._leaves_no_room(leading):
            self._verify([(shapes.supports[number], known[number]) for number in basis], generators, integers)
        return [self.polynomial(shapes, number, integers.coefficients(known[number])) for number in basis]

    def _leaves_no_room(self, leading: list[Monomial]) -> bool:
        """Whether the leading monomials modulo a prime, if they all occur in the ideal I, must be all that do.

        That is so for the unit ideal, and if the r generators define modulo the prime a variety of codimension r. Let O
        be the local ring of the field at the prime, π its uniformizer, and J the ideal that the generators span in O[x].
        They and π are then a regular sequence at each point of that variety, in any order, so π is no zero divisor
        modulo J. Hence J = I ∩ O[x]. A non-zero element of I in the standard monomials could be scaled to lie in O[x]
        and not vanish modulo π, and would give one modulo the prime, where there is none.
        """
        size, count = self._layout.size, len(self.generators)
        if not any(leading[0]):
            return True
        if count >= size:
            return count == size and has_finite_staircase(leading)
        return hilbert_series(leading, size).dimension == size - count

    def _verify(
        self, basis: list[tuple[Support, Integral]], generators: list[Integral], integers: CyclotomicIntegers
    ) -> None:
        """Buchberger's criterion: the generators and the critical pairs of the basis must reduce to zero exactly."""
        shapes = Shapes(self._layout, self._grading, self._supports)
        elements = {shapes.add(support): p for support, p in basis}
        shapes.join_basis(list(elements))
        known = dict(enumerate(generators)) | elements
        while (degree := shapes.next_degree()) is not None:
            for matrix in shapes.due(degree):
                self._progress.update(f"verifying degree {degree}")
                if remainders(matrix, known, integers):
                    raise UnluckyPrimeError

    def polynomial(self, shapes: Shapes, number: int, coefficients: Sequence[object]) -> Polynomial:
        """A polynomial of a trace, with these coefficients, as a monic element of the ring."""
        monomials = map(shapes.exponents, shapes.supports[number])
        return self._ring._from_terms(dict(zip(monomials, coefficients, strict=True))).monic()
