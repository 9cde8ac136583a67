"""The plain factors, and the first of them, which every family needs: the root Q = q^(1/24)."""

from fractions import Fraction

from idealtheta.atoms.atom import Atom, Monomial
from idealtheta.atoms.notation import Spelling, Writer, Written
from idealtheta.fields.cyclotomic import Number
from idealtheta.series.qseries import Exponent


class PlainFactor(Atom):
    """A factor that is never zero, and is algebraically independent of the modular forms and the theta functions."""

    __slots__ = ()
    is_grade = True
    is_modular = False
    is_unit = False
    may_vanish = False
    stays_inside = False

    def depth_lowered(self) -> dict[Monomial, Number]:
        return {}


class RootOfQ(PlainFactor):
    """q^(1/24), so that eta quotients have whole exponents."""

    __slots__ = ()
    kind = "q"
    place = 1
    stored = ()
    variables = ()
    is_series = True
    is_product = True
    is_rational = True
    is_invertible = True
    spelling = Spelling.EITHER

    @property
    def valuation(self) -> Exponent:
        return Fraction(1, 24)

    def denominator_power(self, p: int) -> int:
        return 0

    def written(self, write: Writer) -> Written:
        return Written(exponent=self.valuation)


Q: Atom = RootOfQ.of()


def without_q(monomial: Monomial) -> Monomial:
    """The monomial less its power of q."""
    return frozenset(pair for pair in monomial if pair[0] is not Q)


def power_of_q(monomial: Monomial) -> Fraction:
    """The exponent of the q in a monomial."""
    return Fraction(dict(monomial).get(Q, 0), 24)
