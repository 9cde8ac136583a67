"""The result of a search for relations: the whole ideal, or a part that does not pass for it."""

import warnings
from collections.abc import Iterable

from idealtheta.groebner import Ideal, Polynomial, PolynomialRing


class IncompleteWarning(UserWarning):
    """An answer rests on only a part of the relations.

    >>> from idealtheta import relations
    >>> part = relations({"x": "theta2", "y": "theta3", "z": "theta4"}, max_degree=3)
    >>> with warnings.catch_warnings(record=True) as caught:
    ...     warnings.simplefilter("always")
    ...     dimension = part.dimension()
    >>> caught[0].category.__name__
    'IncompleteWarning'
    """


class RelationIdeal(Ideal):
    """Proved relations among some functions. If `complete`, the generators are the reduced basis of all relations.

    If not, they are elements of the reduced degrevlex basis, among them all up to `max_degree`, and `stopped` says what
    ended the search if it ended early. `in` and `normal_form` are then right for the whole ideal up to that degree.
    Whatever else needs a Gröbner basis speaks of the ideal that the part generates, and gives an `IncompleteWarning`.

    >>> from idealtheta import relations
    >>> part = relations({"x": "j(tau)^2", "y": "j(tau)^3", "z": "j(tau)^13"}, max_degree=3)
    >>> part
    Ideal(x^3 - y^2) of Q[x, y, z], INCOMPLETE: only the part up to degree 3
    >>> part.complete, part.max_degree, "x*y - z" in part
    (False, 3, False)
    """

    def __init__(
        self,
        ring: PolynomialRing,
        generators: Iterable[object],
        max_degree: int | None = None,
        stopped: str | None = None,
    ) -> None:
        super().__init__(ring, generators)
        self.max_degree, self.stopped = max_degree, stopped
        self._divisors = Ideal.from_groebner_basis(ring, self.generators)
        if self.complete:
            self._basis = self.generators

    @property
    def complete(self) -> bool:
        """Whether it is proved that the generators give all relations, of every degree.

        >>> from idealtheta import relations
        >>> relations({"x": "theta2", "y": "theta3", "z": "theta4"}, max_degree=4).complete
        True
        """
        return self.max_degree is None

    @property
    def extent(self) -> str:
        """In words, how much of the ideal this is.

        >>> from idealtheta import relations
        >>> relations({"x": "theta2", "y": "theta3", "z": "theta4"}, max_degree=3).extent
        'INCOMPLETE: only the part up to degree 3'
        """
        if self.complete:
            return "complete"
        if self.stopped is None:
            return f"INCOMPLETE: only the part up to degree {self.max_degree}"
        return f"INCOMPLETE ({self.stopped}): each is proved, and none up to degree {self.max_degree} is missing"

    def groebner_basis(self, algorithm: str = "auto") -> tuple[Polynomial, ...]:
        """The reduced basis of the ideal of the generators, with a warning if that may not hold all relations.

        >>> from idealtheta import relations
        >>> relations({"x": "theta2", "y": "theta3", "z": "theta4"}).groebner_basis()
        (x^4 - y^4 + z^4,)
        """
        if not self.complete:
            warnings.warn(f"this is not the ideal of all relations; it is {self.extent}", IncompleteWarning, 2)
        return super().groebner_basis(algorithm)

    def normal_form(self, p: object) -> Polynomial:
        """The normal form. A part decides up to its degree, and wherever it reduces to zero.

        >>> from idealtheta import relations
        >>> relations({"x": "j(tau)^2", "y": "j(tau)^3", "z": "j(tau)^13"}, max_degree=3).normal_form("x^3 + z")
        y^2 + z
        """
        remainder = self._divisors.normal_form(p)
        if self.max_degree is None or not remainder or remainder.degree <= self.max_degree:
            return remainder
        return super().normal_form(remainder)

    def __repr__(self) -> str:
        return repr(self._divisors) + ("" if self.complete else f", {self.extent}")

    def _latex(self) -> str:
        return super()._latex() + ("" if self.complete else r"\text{ (incomplete)}")
