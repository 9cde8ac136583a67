"""The reduced degrevlex basis of the relations among homogeneous functions, grade by grade, and why it is complete.

To examine a grade is to row-reduce the series of its standard monomials modulo a prime (Buchberger and Möller, "The
construction of multivariate polynomials with preassigned zeros"). Afterwards they are independent, so every relation of
that grade reduces to zero by the elements found. docs/modular-functions.md has the whole argument.
"""

from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Sequence
from heapq import heappop, heappush

from idealtheta.bounds import require
from idealtheta.curves.dependence import CurveRelation
from idealtheta.curves.expansions import Chart, FormsModPrime
from idealtheta.curves.grades import GradeCode
from idealtheta.curves.staircase import Staircase
from idealtheta.fields.lifting import UnluckyPrimeError
from idealtheta.groebner.monomials import times_variable
from idealtheta.modular.curve import Exponents

_COST_OF_A_MONOMIAL, _COST_OF_A_GRADE = 40, 1000  # in entries of a matrix
_FEW = 60  # monomials, which are row-reduced at once in any case
_SURPLUS = 1.5  # of rows over columns


def first_difference(a: Counter[GradeCode], b: Counter[GradeCode]) -> dict[GradeCode, int]:
    """The terms of the lowest degree in the difference of two numerators, and so in that of their Hilbert series."""
    grades = {grade for grade, _ in a.items() ^ b.items()}
    lowest = min(grades, default=(0,))[0]
    return {grade: a[grade] - b[grade] for grade in sorted(grade for grade in grades if grade[0] == lowest)}


def _divides_a_monomial(i: int, doubtful: set[int], relations: Iterable[CurveRelation]) -> bool:
    """Whether a relation shows that the i-th variable divides a monomial in those that are no zero divisors."""
    rests = ([monomial for monomial in relation if not monomial[i]] for relation in relations)
    return any(len(rest) == 1 and not any(rest[0][k] for k in doubtful) for rest in rests)


class RelationSearch:
    """The `basis` holds proved elements of the reduced basis, and all of them up to `degree`.

    The methods that take long are generators, which yield a few words on their progress after each step.
    """

    def __init__(self, residues: FormsModPrime, report: Callable[[CurveRelation], None]) -> None:
        self.residues, self._report = residues, report
        self._forms = forms = residues.forms
        self.basis: list[CurveRelation] = []
        self.staircase = Staircase(forms.grades, forms.grades.variables, forms.grades.one)
        self._chart = Chart(residues, forms.variables)
        self._examined: dict[GradeCode, int] = {}
        self._due: list[GradeCode] = []
        self._others: dict[int, tuple[Staircase, Chart]] = {}
        self.degree, self.top_degree, self._overhead = 0, 0, 0
        self._layer = [(0,) * forms.size]
        self._standard = {forms.grades.zero: list(self._layer)}

    @property
    def cost(self) -> int:
        """A measure of the work so far, the same on every machine."""
        return self.residues.work + self._overhead

    def examine(self, grade: GradeCode) -> None:
        """Find every element of this class up to this degree, and first any whose leading monomial divides theirs."""
        degree, kind = grade[0], self.staircase.class_of(grade)
        if degree <= max(self.degree, self._examined.get(kind, 0)):
            return
        self._overhead += _COST_OF_A_GRADE
        self._reduce(self.staircase.standard(grade), kind)
        self._examined[kind] = degree

    def _reduce(self, monomials: list[Exponents], kind: GradeCode) -> None:
        """Make the ascending standard monomials of a class independent. A far too long list is worked off in parts."""
        while True:
            count = len(monomials)
            while count > _FEW and count > _SURPLUS * self._forms.room(monomials[:count]):
                count = int(count / _SURPLUS)
            count = min(len(monomials), int(count * _SURPLUS) + 1)
            for monomial, others in self._chart.dependent(monomials[:count]).items():
                self._examined[kind] = max(self._examined.get(kind, 0), sum(monomial) - 1)
                if self._is_minimal(monomial):
                    self._take(monomial, self._forms.relation(monomial, others, self.residues.prime))
            if count == len(monomials):
                return
            monomials = [monomial for monomial in monomials if monomial not in self.staircase]

    def _is_minimal(self, monomial: Exponents) -> bool:
        """Whether every proper divisor of a dependent monomial is standard."""
        for i, e in enumerate(monomial):
            if e and monomial not in self.staircase:
                self.examine(self.staircase.grade(times_variable(monomial, i, -1)))
        return monomial not in self.staircase

    def _take(self, leading: Exponents, relation: CurveRelation) -> None:
        self.staircase.add(leading)
        self.basis.append(relation)
        self.top_degree = max(self.top_degree, sum(leading))
        for grade in self.staircase.critical_grades(len(self.staircase.generators) - 1):
            heappush(self._due, grade)
        self._report(relation)

    def next_degree(self) -> Iterator[str]:
        """Examine every grade of the next degree."""
        layer = self.staircase.next_layer(self._layer)
        require("expanded_size", len(layer), "the number of monomials of one degree")
        classes: dict[GradeCode, list[Exponents]] = {}
        for monomial in layer:
            classes.setdefault(self.staircase.grade(monomial), []).append(monomial)
        for grade, monomials in classes.items():
            yield f"degree {grade[0]}"
            kind = self.staircase.class_of(grade)
            if self._examined.get(kind, 0) < grade[0]:
                self._reduce(self._standard.get(kind, []) + monomials, kind)
        for grade, monomials in classes.items():
            kept = (monomial for monomial in monomials if monomial not in self.staircase)
            self._standard.setdefault(self.staircase.class_of(grade), []).extend(kept)
        self._layer = layer
        self.degree += 1
        self._overhead += _COST_OF_A_MONOMIAL * len(layer) + _COST_OF_A_GRADE

    def close(self, relations: Iterable[CurveRelation] = ()) -> Iterator[str]:
        """Make the basis a Gröbner basis, by Buchberger's criterion, of an ideal that holds these relations."""
        for relation in relations:
            heappush(self._due, self.staircase.grade(max(relation, key=sum)))
        while self._due:
            grade = self._due[0]
            yield f"critical pairs of degree {grade[0]}"
            heappop(self._due)
            try:
                self.examine(grade)
            except BaseException:
                heappush(self._due, grade)
                raise

    def saturate(self, relations: Sequence[CurveRelation] = ()) -> Iterator[str]:
        """Enlarge a Gröbner basis until no variable is a zero divisor modulo its ideal, which holds these relations."""
        known = None
        while known != len(self.basis):
            known = len(self.basis)
            doubtful = {i for relation in self.basis for monomial in relation for i, e in enumerate(monomial) if e}
            while doubtful:
                if plain := {i for i in doubtful if _divides_a_monomial(i, doubtful, [*self.basis, *relations])}:
                    doubtful -= plain
                else:
                    last = max(doubtful)
                    yield from self._saturate_by(last)
                    doubtful.remove(last)

    def _saturate_by(self, i: int) -> Iterator[str]:
        """Homogenize, put the i-th variable last, and find leading monomials without it that have the same series.

        Those are then all for that order, and so the variable is no zero divisor (Bayer and Stillman, "A criterion for
        detecting m-regularity", Lemma 2.2). They are needed only modulo the prime.
        """
        if i not in self._others:
            self._others[i] = self._divided_by(i)
        staircase, chart = self._others[i]
        while excess := first_difference(staircase.numerator(), self.staircase.numerator()):
            known = len(self.basis), len(staircase.generators)
            for grade, count in excess.items():
                yield f"saturation by variable {i + 1} in degree {grade[0]}"
                if count < 0:
                    self.examine(grade)
                    continue
                for monomial in chart.dependent(staircase.standard(grade)):
                    if monomial not in staircase:
                        staircase.add(monomial)
            yield from self.close()
            if known == (len(self.basis), len(staircase.generators)):
                raise UnluckyPrimeError

    def _divided_by(self, i: int) -> tuple[Staircase, Chart]:
        """The variables x_k/x_i for k ≠ i, and 1/x_i."""
        forms, grades = self._forms, self._forms.grades
        others = [k for k in range(forms.size) if k != i]
        numerators = [*(forms.variables[k] for k in others), (0,) * forms.size]
        staircase = Staircase(grades, [*(grades.variables[k] for k in others), grades.one], grades.variables[i])
        return staircase, Chart(self.residues, [times_variable(monomial, i, -1) for monomial in numerators])
