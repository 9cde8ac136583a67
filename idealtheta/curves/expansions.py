"""The series of monomials of one class: modulo a prime to find what depends on what, and exactly to prove it."""

from collections.abc import Callable, Iterator, Sequence
from functools import cached_property
from math import prod
from operator import mul, sub
from typing import Generic, TypeVar

from flint import nmod, nmod_mat, nmod_poly

from idealtheta.curves.dependence import Coordinates, CurveRelation, relation_among, require_room
from idealtheta.curves.grades import Grades
from idealtheta.fields.lifting import UnluckyPrimeError, polynomial_modulo, primes, with_lucky_prime
from idealtheta.groebner.monomials import times_variable
from idealtheta.linalg.pivots import row_reduced
from idealtheta.modular.curve import Exponents, ModularCurve, integer_rows
from idealtheta.modular.cusp_expansion import spacing
from idealtheta.modular.homogeneous import Homogeneous
from idealtheta.samba.tuples import words
from idealtheta.series import QSeries
from idealtheta.series.qseries import common_step

Series = TypeVar("Series", QSeries, nmod_poly)
Result = TypeVar("Result")
_PRIMES_BELOW = 2**29  # FLINT's matrices are quickest below half a word
_SHORTEST = 16


class _Products(Generic[Series]):
    """The series of monomials. Those in the first half of the variables are kept, and those in the second."""

    def __init__(self, one: Series, variables: Sequence[Series], times: Callable[[Series, Series], Series]) -> None:
        self._variables: Sequence[Series] = variables
        self._times: Callable[[Series, Series], Series] = times
        self._known: dict[Exponents, Series] = {(0,) * len(variables): one}

    def halves(self, monomial: Exponents) -> tuple[Series, Series]:
        """Two series whose product is that of the monomial."""
        size, middle = len(monomial), len(monomial) // 2
        return self._kept(monomial[:middle] + (0,) * (size - middle)), self._kept((0,) * middle + monomial[middle:])

    def _kept(self, monomial: Exponents) -> Series:
        steps = []
        while monomial not in self._known:
            i = next(i for i, e in enumerate(monomial) if e)
            steps.append((monomial, i))
            monomial = times_variable(monomial, i, -1)
        series = self._known[monomial]
        for multiple, i in reversed(steps):
            series = self._known[multiple] = self._times(series, self._variables[i])
        return series


class Forms:
    """Non-zero homogeneous functions. Monomials of one class differ by modular functions on the `curve`.

    The powers of q and E2 are the same throughout a class, so only the forms beside them are expanded. Within a class
    their exponents differ by multiples of `step`.
    """

    def __init__(self, functions: Sequence[Homogeneous]) -> None:
        self.size = len(functions)
        self.curve = ModularCurve([f.form for f in functions])
        self.lattice = self.curve.functions([f.grade for f in functions])
        self.variables = [times_variable((0,) * self.size, i) for i in range(self.size)]
        self.coordinates = Coordinates(self.curve, self.variables)
        valuations = self.coordinates.valuations
        offsets = (sum(map(mul, exponents, valuations)) for exponents in self.lattice)
        self.step = common_step(*map(spacing, self.curve.forms), *offsets)
        (self._valuations,), self._unit = integer_rows([[v / self.step for v in valuations]])
        self._exact: tuple[int, _Products[QSeries]] | None = None

    @cached_property
    def grades(self) -> Grades:
        """The grading for which the ideal of relations is homogeneous."""
        return Grades(self.lattice, self.size)

    def starts(self, monomials: Sequence[Exponents]) -> list[int]:
        """For monomials of one class, by how many steps each series starts after the earliest."""
        valuations = [sum(map(mul, monomial, self._valuations)) for monomial in monomials]
        earliest = min(valuations)
        return [(valuation - earliest) // self._unit for valuation in valuations]

    def length(self, monomials: Sequence[Exponents], starts: Sequence[int]) -> int:
        """A combination of monomials of one class is zero if so many steps of it are, by the valence formula."""
        earliest = monomials[starts.index(0)]
        return int(self.curve.bound([tuple(map(sub, m, earliest)) for m in monomials]) // self.step) + 1

    def room(self, monomials: Sequence[Exponents]) -> int:
        """An upper bound for the dimension of the span of some monomials of one class."""
        return self.length(monomials, self.starts(monomials))

    def series(self, monomials: Sequence[Exponents]) -> list[QSeries]:
        """The series of monomials of one class, up to the valence bound, and divided by one power of q."""
        starts = self.starts(monomials)
        length = self.length(monomials, starts)
        require_room(len(monomials) * length)
        if self._exact is None or self._exact[0] < length:
            span = _generous(length) * self.step
            variables = [s.shifted(-s.valuation) for s in self.coordinates.expansions(span)]
            self._exact = _generous(length), _Products(QSeries.from_terms([(0, 1)], span), variables, mul)
        found = []
        for monomial, start in zip(monomials, starts, strict=True):
            head, tail = self._exact[1].halves(monomial)
            found.append((head.truncated((length - start) * self.step) * tail).shifted(start * self.step))
            if len(found) == 1:
                require_room(len(monomials) * words(found[0]))
        return found

    def relation(self, leading: Exponents, others: Sequence[Exponents], prime: int) -> CurveRelation:
        """The proved relation that writes a monomial in others of its class, which are independent modulo the prime."""
        monomials = [leading, *others]
        classes = {self.grades.of(monomial, self.grades.variables)[1:] for monomial in monomials}
        assert len(classes) == 1, "the valence bound holds only within a class"
        return self.coordinates.unscaled(relation_among(monomials, self.series(monomials), prime))

    def modulo_a_prime(self, work: Callable[["FormsModPrime"], Result]) -> Result:
        """Do some work modulo the first prime that does not prove unlucky."""
        candidates = primes(_PRIMES_BELOW, self.coordinates.field.n)
        return with_lucky_prime(lambda prime: work(FormsModPrime(self, prime)), candidates)


def _generous(length: int) -> int:
    """A length that will serve for a while."""
    return max(_SHORTEST, length * 3 // 2)


class FormsModPrime:
    """The forms modulo a prime of degree 1 of their field. `work` counts the entries of all matrices so far."""

    def __init__(self, forms: Forms, prime: int) -> None:
        self.forms, self.prime = forms, prime
        self.work = 0

    def _reduced(self, series: QSeries) -> nmod_poly:
        """A series from its first term on, which must stay the first."""
        if series.step % self.forms.step:  # it is stored on a finer grid than its terms need
            series = QSeries.from_terms(series.terms(), series.precision)
        vector = series.on_grid(series.valuation, self.forms.step, series.order)
        total = polynomial_modulo(vector, series.order, self.prime)
        if not total[0]:
            raise UnluckyPrimeError
        return total

    def products(self, variables: Sequence[Exponents], length: int) -> _Products[nmod_poly]:
        """The series, for so many steps, of monomials in some Laurent monomials in the forms."""
        forms = list(map(self._reduced, self.forms.coordinates.expansions(length * self.forms.step)))
        one = nmod_poly([1], self.prime)

        def powers(exponents: Exponents) -> Iterator[nmod_poly]:
            for form, e in zip(forms, exponents, strict=True):
                if e:
                    yield (form if e > 0 else form.inverse_series_trunc(length)).pow_trunc(abs(e), length)

        series = [prod(powers(exponents), start=one).truncate(length) for exponents in variables]
        return _Products(one, series, lambda a, b: a.mul_low(b, length))


class Chart:
    """Variables that are Laurent monomials in the forms, modulo a prime."""

    def __init__(self, residues: FormsModPrime, variables: Sequence[Exponents]) -> None:
        self._residues, self._variables = residues, variables
        self._columns = list(zip(*variables, strict=True))
        self._products: tuple[int, _Products[nmod_poly]] | None = None

    def in_forms(self, monomial: Exponents) -> Exponents:
        """A monomial in the variables as one in the forms."""
        return tuple([sum(map(mul, monomial, column)) for column in self._columns])

    def dependent(self, monomials: Sequence[Exponents]) -> dict[Exponents, list[Exponents]]:
        """Those of some monomials of one class that depend on earlier ones modulo the prime, and on which.

        The others are independent over C too.
        """
        if len(monomials) < 2:
            return {}
        forms, prime = self._residues.forms, self._residues.prime
        in_forms = list(map(self.in_forms, monomials))
        starts = forms.starts(in_forms)
        if len(set(starts)) == len(starts):
            return {}
        length = forms.length(in_forms, starts)
        require_room(len(monomials) * length)
        if self._products is None or self._products[0] < length:
            self._products = _generous(length), self._residues.products(self._variables, _generous(length))
        self._residues.work += len(monomials) * length
        zeros = [nmod(0, prime)] * length
        entries: list[nmod] = []
        for monomial, start in zip(monomials, starts, strict=True):
            head, tail = self._products[1].halves(monomial)
            row = head.mul_low(tail, length - start).coeffs()
            entries += zeros[:start]
            entries += row
            entries += zeros[start + len(row) :]
        echelon, pivots = row_reduced(nmod_mat(len(monomials), length, entries, prime).transpose())
        return {
            monomials[column]: [monomials[pivot] for row, pivot in enumerate(pivots) if echelon[row, column]]
            for column in sorted(set(range(len(monomials))) - set(pivots))
        }
