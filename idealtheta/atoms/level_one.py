"""Atoms that are a function of level one at some T = scale·τ + shift. Their laws follow from that function's own."""

from fractions import Fraction
from math import gcd, lcm

from flint import acb, fmpq_poly

from idealtheta.atoms.atom import Atom
from idealtheta.atoms.matrices import Matrix, matrix_to
from idealtheta.atoms.points import Period
from idealtheta.fields.cyclotomic import rational
from idealtheta.series import QSeries, vectors
from idealtheta.series.qseries import Exponent


class LevelOneAtom(Atom):
    """e(−t)·F(T), where the plain function F has a law under all of SL₂(Z), and t makes the first coefficient rational.

    A kind provides t, and says how F moves, transforms, starts at a cusp and is evaluated.
    """

    __slots__ = ()
    is_grade = False
    may_vanish = False
    stays_inside = False
    has_branches = False

    @property
    def normalising_turn(self) -> Fraction:
        """The turn t."""
        self.lacks("the normalisation")

    def plain_at(self, tau: Period) -> tuple[Fraction, Atom]:
        """(turn, atom) with F(tau) = e(turn)·atom."""
        self.lacks("the transformation law")

    def plain_slashed(self, gamma: Matrix, tau: Period) -> tuple[Fraction, Atom]:
        """(turn, atom) with F(γ·tau) = e(turn)·(c·tau + d)^weight·atom."""
        self.lacks("the transformation law")

    def plain_order(self, a: int, c: int) -> Fraction:
        """The `order_at` the cusp a/c of F, for coprime a and c."""
        self.lacks("the order at a cusp")

    def plain_value(self, tau: acb) -> acb:
        """An interval that holds F(tau)."""
        self.lacks("the value")

    @property
    def period(self) -> Period:
        """T."""
        return Period(self.scale, self.shift)

    def integer_matrix(self) -> tuple[int, int, int]:
        """(A, B, D) with T = (Aτ + B)/D."""
        d = lcm(self.scale.denominator, self.shift.denominator)
        return int(self.scale * d), int(self.shift * d), d

    @property
    def sure_level(self) -> int:
        top, _, bottom = self.integer_matrix()
        characteristic = lcm(2, self.alpha.denominator, self.beta.denominator)
        return 24 * top * bottom * characteristic**2

    def rescaled(self, factor: Exponent) -> Atom:
        return self.of(self.order, self.alpha, self.beta, self.form, self.scale * factor, self.shift)

    def composed(self, scale: Exponent, shift: Exponent) -> tuple[Fraction, Atom]:
        turn, image = self.plain_at(Period(self.scale * scale, self.scale * shift + self.shift))
        return turn - self.normalising_turn, image

    def slashed(self, gamma: Matrix) -> tuple[Fraction, Fraction, Atom]:
        """With M the matrix of T, write M·γ = γ′·M′ with M′ upper triangular, and apply the law of F to γ′."""
        top, right, bottom = self.integer_matrix()
        x, y = top * gamma.a + right * gamma.c, bottom * gamma.c
        g = gcd(x, y)
        inner = matrix_to(x // g, y // g)
        new_bottom = top * bottom // g
        new_right = inner.d * (top * gamma.b + right * gamma.d) - inner.b * bottom * gamma.d
        turn, image = self.plain_slashed(inner, Period(Fraction(g, new_bottom), Fraction(new_right, new_bottom)))
        return (turn - self.normalising_turn) % 1, Fraction(bottom, new_bottom) ** self.twice_weight, image

    def order_at(self, a: int, c: int) -> Fraction:
        if c == 0:
            return Fraction(self.valuation)
        top, right, bottom = self.integer_matrix()
        x, y = top * a + right * c, bottom * c
        g = gcd(x, y)
        return self.plain_order(x // g, y // g) * Fraction(g * g, top * bottom)

    def value(self, tau: acb) -> acb:
        plain = self.plain_value(tau * rational(self.scale) + rational(self.shift))
        return plain * acb(rational(-2 * self.normalising_turn)).exp_pi_i()


class PowerSeriesAtom(LevelOneAtom):
    """One that is q^valuation times a power series in e(T) with whole coefficients."""

    __slots__ = ()
    variables = ()
    is_series = True
    is_modular = True

    @property
    def step(self) -> Exponent:
        return self.scale

    @property
    def field_order(self) -> int:
        return self.shift.denominator

    @property
    def is_rational(self) -> bool:
        return self.shift.denominator <= 2

    def denominator_power(self, p: int) -> int:
        return 0

    def series_from(self, polynomial: fmpq_poly, precision: Exponent) -> QSeries:
        """Its series, from the first terms of that power series."""
        n = self.shift.denominator
        if n == 1:
            return QSeries((polynomial,), self.valuation, self.scale, precision)
        coefficients = polynomial.coeffs()
        classes = (fmpq_poly(coefficients[k::n]).numer().inflate(n).left_shift(k) for k in range(n))
        twisted = vectors.collect(n, ((k * self.shift.numerator, fmpq_poly(p)) for k, p in enumerate(classes)))
        return QSeries(twisted, self.valuation, self.scale, precision, n)
