"""Series in rational powers of q over cyclotomic numbers, which never return a coefficient that they do not have."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from fractions import Fraction
from math import gcd, lcm
from operator import index
from typing import Any, SupportsIndex, overload

from flint import fmpq, fmpq_poly, fmpz_poly

from idealtheta.bounds import require
from idealtheta.errors import IdealThetaError, InvalidInputError
from idealtheta.fields import cyclotomic
from idealtheta.fields.cyclotomic import Cyclotomic, Number
from idealtheta.series import text, vectors
from idealtheta.series.sizes import require_room_for_power
from idealtheta.series.vectors import Components

Exponent = int | Fraction


class PrecisionError(IdealThetaError, LookupError):
    """A series was asked for something that lies beyond its precision.

    >>> QSeries.from_coefficients([1, 1])[2]
    Traceback (most recent call last):
    idealtheta.series.qseries.PrecisionError: the coefficient of q^2 is not known: the series ends at O(q^2)
    """


def _exponent(value: object, default: Exponent | None = None) -> Exponent:
    if value is None and default is not None:
        return default
    if isinstance(value, int | Fraction):
        return value
    if isinstance(value, fmpq):
        return cyclotomic.fraction(value)
    if isinstance(value, SupportsIndex):
        return index(value)
    raise InvalidInputError(f"an exponent of q is an integer or a Fraction, not {value!r}")


def common_step(*steps: Exponent) -> Fraction:
    """The largest rational of which all the given ones are whole multiples; 0 if all are 0."""
    return Fraction(gcd(*(s.numerator for s in steps)), lcm(*(s.denominator for s in steps)))


def steps_below(span: Exponent, step: Exponent) -> int:
    """How many of 0, step, 2·step, … lie below `span`; checked against the limit on the length of a series."""
    length = max(0, -(-span.numerator * step.denominator // (span.denominator * step.numerator)))
    require("series_length", length, "the length of a series")
    return length


class QSeries:
    """Σ c_k q^(valuation + k·step) + O(q^precision), with c_k in Q(ζ_order).

    Either c_0 is not zero, or no term is known and `valuation` equals `precision`.

    >>> s = QSeries.from_coefficients([1, -1, 0, 0])
    >>> 1 / s
    1 + q + q^2 + q^3 + O(q^4)
    """

    __slots__ = ("order", "precision", "step", "valuation", "vector")

    def __init__(
        self, vector: Components, start: Exponent, step: Exponent, precision: Exponent, order: int = 1
    ) -> None:
        length = steps_below(precision - start, step)
        vector = tuple(p.truncate(length) if p.length() > length else p for p in vector)
        lowest = vectors.valuation(vector)
        if order > 1 and all(p.is_zero() for p in vector[1:]):
            vector, order = vector[:1], 1
        self.vector: Components = tuple(p.right_shift(lowest) for p in vector) if lowest else vector
        self.valuation: Exponent = precision if lowest is None else start + lowest * step if lowest else start
        self.step, self.precision, self.order = step, precision, order

    @classmethod
    def from_polynomial(cls, polynomial: fmpz_poly | fmpq_poly, length: int) -> QSeries:
        """A polynomial in q, known modulo q^length."""
        return cls((fmpq_poly(polynomial),), 0, 1, length)

    @classmethod
    def from_coefficients(cls, coefficients: Iterable[Number | Fraction], start: Exponent = 0) -> QSeries:
        """The series that begins with these coefficients, from q^start on in steps of 1."""
        listed = [cyclotomic.rational(c) if isinstance(c, Fraction) else c for c in coefficients]
        return cls.from_terms(((start + k, c) for k, c in enumerate(listed)), start + len(listed))

    @classmethod
    def from_terms(cls, terms: Iterable[tuple[Exponent, Number]], precision: Exponent) -> QSeries:
        """Σ c·q^exponent + O(q^precision) over the pairs (exponent, c)."""
        known = [(e, c) for e, c in terms if e < precision and c]
        start = min((e for e, _ in known), default=precision)
        step = common_step(*(e - start for e, _ in known)) or common_step(precision - start) or 1
        n = lcm(*(cyclotomic.order_of(c) for _, c in known))
        length = steps_below(precision - start, step)
        columns: dict[int, list[int | fmpq]] = {}
        for exponent, c in known:
            place = int((exponent - start) / step)
            for k, x in enumerate(c.lifted(n).coeffs() if isinstance(c, Cyclotomic) else [c]):
                if x:
                    if k not in columns:
                        columns[k] = [0] * length
                    columns[k][place] += x
        return cls(vectors.collect(n, ((k, fmpq_poly(c)) for k, c in columns.items())), start, step, precision, n)

    def is_zero(self) -> bool:
        """Whether every known coefficient is zero. That alone proves nothing about the rest."""
        return self.valuation >= self.precision

    @overload
    def __getitem__(self, exponent: Exponent) -> Number: ...

    @overload
    def __getitem__(self, exponent: slice) -> list[Number]: ...

    def __getitem__(self, exponent: Exponent | slice) -> Number | list[Number]:
        """The coefficient of q^exponent, or a list of those in a slice of exponents. A whole one is an `int`.

        A slice is cut at the precision only if it has no end. It starts at 0, or at the first term if that is not among
        1, q, q², …; a negative bound is an exponent, and does not count from the end.

        >>> s = 1 / QSeries.from_coefficients([1, -1, -1, 0, 0, 0, 0])
        >>> s[4] % 3, s[2:5], s[1::2]
        (2, [2, 3, 5], [1, 3, 8])
        """
        from idealtheta.series.coefficients import for_users

        if not isinstance(exponent, slice):
            return for_users(self.coefficient(_exponent(exponent)))
        is_power_series = self.valuation >= 0 and self.valuation.denominator == 1
        start = _exponent(exponent.start, 0 if is_power_series else self.valuation)
        stop, step = _exponent(exponent.stop, self.precision), _exponent(exponent.step, 1)
        if step <= 0:
            raise InvalidInputError("the step of a slice of a series must be positive")
        return [for_users(self.coefficient(start + k * step)) for k in range(steps_below(stop - start, step))]

    def coefficients(self) -> list[Any]:
        """All known coefficients, zeros too, as plain `int` or `Fraction` where they are rational.

        They run from where a slice starts, in steps of 1 or of the root of q that the series needs.

        >>> QSeries.from_terms([(1, 2), (3, -1)], 5).coefficients()
        [0, 2, 0, -1, 0]
        """
        step = common_step(1, *(exponent - self.valuation for exponent, _ in self.terms()))
        exact = (c if isinstance(c, Cyclotomic) else cyclotomic.fraction(c) for c in self[::step])
        return [int(c) if isinstance(c, Fraction) and c.denominator == 1 else c for c in exact]

    def to_sympy(self) -> Any:
        """The series in the symbol q, with its `Order`.

        >>> QSeries.from_coefficients([1, 0, -2]).to_sympy()
        1 - 2*q**2 + O(q**3)
        """
        import sympy

        from idealtheta.fields import QQ

        q = sympy.Symbol("q")
        terms = (QQ.to_sympy(c) * q ** sympy.Rational(exponent) for exponent, c in self.terms())
        return sympy.Add(*terms) + sympy.Order(q ** sympy.Rational(self.precision), q)

    def coefficient(self, exponent: Exponent) -> Number:
        """The coefficient of q^exponent, as FLINT's rational or a cyclotomic number."""
        if exponent >= self.precision:
            raise PrecisionError(
                f"the coefficient of q^{exponent} is not known: the series ends at {self.error_text()}"
            )
        k, rest = divmod(exponent - self.valuation, self.step)
        return fmpq(0) if k < 0 or rest else vectors.coefficient(self.vector, self.order, k)

    def leading_coefficient(self) -> Number:
        """The first non-zero coefficient."""
        return self.coefficient(self.valuation)

    def terms(self) -> Iterator[tuple[Exponent, Number]]:
        """The known non-zero terms as (exponent, coefficient), ascending."""
        for k in range(max(p.length() for p in self.vector)):
            if c := vectors.coefficient(self.vector, self.order, k):
                yield self.valuation + k * self.step, c

    def __iter__(self) -> Iterator[tuple[Exponent, Number]]:
        return self.terms()

    def truncated(self, precision: Exponent) -> QSeries:
        """The series with at most this precision."""
        if precision >= self.precision:
            return self
        return QSeries(self.vector, self.valuation, self.step, precision, self.order)

    def shifted(self, exponent: Exponent) -> QSeries:
        """q^exponent times the series."""
        return QSeries(self.vector, self.valuation + exponent, self.step, self.precision + exponent, self.order)

    def rescaled(self, factor: Exponent) -> QSeries:
        """q → q^factor, for a positive factor."""
        return QSeries(self.vector, self.valuation * factor, self.step * factor, self.precision * factor, self.order)

    def sifted(self, modulus: int, residue: Exponent) -> QSeries:
        """The terms whose exponent is congruent to `residue` modulo `modulus`."""
        stride = (Fraction(modulus) / self.step).numerator
        length = max(p.length() for p in self.vector)
        offsets = (k for k in range(min(stride, length)) if (self.valuation + k * self.step - residue) % modulus == 0)
        if (first := next(offsets, None)) is None:
            return QSeries.from_terms((), self.precision)
        vector = tuple(fmpq_poly([p[k] for k in range(first, length, stride)]) for p in self.vector)
        return QSeries(vector, self.valuation + first * self.step, stride * self.step, self.precision, self.order)

    def on_grid(self, start: Exponent, step: Exponent, order: int) -> Components:
        """The coordinates over Q(ζ_order) as polynomials in q^step, from q^start on; the grid must hold every term."""
        vector = vectors.lift(self.vector, self.order, order)
        if self.is_zero():
            return vector
        if step != self.step and any(p.length() > 1 for p in vector):
            vector = vectors.inflate(vector, self.step // step)
        gap = (self.valuation - start) // step
        return tuple(p.left_shift(gap) for p in vector) if gap else vector

    def _spacing(self) -> Exponent:
        """The step, or 0 if at most one term is known, so that any step will do."""
        return self.step if any(p.length() > 1 for p in self.vector) else 0

    @classmethod
    def sum(cls, summands: Iterable[QSeries]) -> QSeries:
        """The sum of one or more series."""
        listed = list(summands)
        precision = min(s.precision for s in listed)
        listed = [s.truncated(precision) for s in listed if s.valuation < precision]
        if not listed:
            return cls.from_terms((), precision)
        start, step, n = common_grid(listed)
        steps_below(precision - start, step)
        columns = zip(*(s.on_grid(start, step, n) for s in listed), strict=True)
        return cls(tuple(sum(column[1:], column[0]) for column in columns), start, step, precision, n)

    def __add__(self, other: QSeries | Number) -> QSeries:
        addend = other if isinstance(other, QSeries) else QSeries.from_terms([(0, other)], self.precision)
        return QSeries.sum((self, addend))

    __radd__ = __add__

    def __neg__(self) -> QSeries:
        return self * -1

    def __sub__(self, other: QSeries | Number) -> QSeries:
        return self + -other

    def __rsub__(self, other: Number) -> QSeries:
        return -self + other

    def __mul__(self, other: QSeries | Number) -> QSeries:
        if not isinstance(other, QSeries):
            n = lcm(self.order, cyclotomic.order_of(other))
            vector = vectors.scale(self.vector, self.order, other, n)
            return QSeries(vector, self.valuation, self.step, self.precision, n)
        start = self.valuation + other.valuation
        precision = min(self.precision + other.valuation, other.precision + self.valuation)
        if start >= precision:
            return QSeries.from_terms((), precision)
        step = common_step(self._spacing(), other._spacing()) or self.step
        n, length = lcm(self.order, other.order), steps_below(precision - start, step)
        a, b = (
            s.truncated(s.valuation + precision - start).on_grid(s.valuation, step, n if s.order > 1 else 1)
            for s in (self, other)
        )
        return QSeries(vectors.multiply(a, b, n, length), start, step, precision, n)

    __rmul__ = __mul__

    def inverse(self) -> QSeries:
        """1/self. The series must have a known non-zero term."""
        if self.is_zero():
            raise PrecisionError(f"cannot divide by {self.error_text()}, whose first term is not known")
        span, n = self.precision - self.valuation, self.order
        vector = vectors.inverse(self.vector, n, steps_below(span, self.step))
        return QSeries(vector, -self.valuation, self.step, span - self.valuation, n)

    def __truediv__(self, other: QSeries | Number) -> QSeries:
        return self * (other.inverse() if isinstance(other, QSeries) else cyclotomic.inverse(other))

    def __rtruediv__(self, other: Number) -> QSeries:
        return self.inverse() * other

    def __pow__(self, exponent: int) -> QSeries:
        require("exponent", abs(exponent), "an exponent")
        if exponent < 0:
            return (self**-exponent).inverse()
        span = self.precision - self.valuation
        if exponent == 0:
            return QSeries.from_terms([(0, 1)], span)
        if exponent == 1:
            return self
        if self.order == 1 and span:
            length = steps_below(span, self.step)
            require_room_for_power(self.vector[0], exponent, length)
            vector = (self.vector[0].pow_trunc(exponent, length),)
            return QSeries(vector, exponent * self.valuation, self.step, exponent * self.valuation + span)
        root = self ** (exponent // 2)
        return root * root * self if exponent % 2 else root * root

    def __eq__(self, other: object) -> bool:
        """The same precision and the same terms."""
        return isinstance(other, QSeries) and self.precision == other.precision and (self - other).is_zero()

    def __hash__(self) -> int:
        return hash((self.valuation, self.precision))

    def __reduce__(self) -> tuple[object, ...]:
        return QSeries.from_terms, (list(self.terms()), self.precision)

    def error_text(self) -> str:
        """The term that stands for what is not known."""
        return text.error_text(self.precision)

    def known_text(self) -> str:
        """The known terms, as an expression of the identity language."""
        return text.sum_text(self.terms())

    def _repr_latex_(self) -> str:
        return f"${text.as_latex(repr(self))}$"

    def __repr__(self) -> str:
        return self.error_text() if self.is_zero() else f"{self.known_text()} + {self.error_text()}"


def common_grid(series: list[QSeries]) -> tuple[Exponent, Exponent, int]:
    """The start, the step and the order of a root of unity that serve all these series in `on_grid`."""
    start = min(s.valuation for s in series)
    step = common_step(*(s._spacing() for s in series), *(s.valuation - start for s in series if not s.is_zero()))
    return start, step or series[0].step, lcm(*(s.order for s in series))
