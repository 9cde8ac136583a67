"""The ways in which a sum is evaluated, as a proof names them, and the record of those that one sum has used."""

from dataclasses import dataclass, field

from idealtheta.atoms.points import QPower
from idealtheta.families.notes import Law
from idealtheta.families.summation.reading import Host
from idealtheta.families.summation.terms import UnknownSumError, require_terms

GEOMETRIC = Law("summation", "the geometric series", "summing geometric series")
LAMBERT = Law(
    "summation",
    "the Lambert series",
    "expanding each term in powers of q, and writing the periodic coefficients in primitive Dirichlet characters",
)
DIVISORS = Law(
    "summation",
    "the divisor sums",
    "summing over the pairs of divisors, and writing the periodic coefficients in primitive Dirichlet characters",
)
THETA = Law("summation", "the theta series", "completing the square in the exponent")
LATTICE = Law("summation", "the lattice sum", "splitting the lattice into the cosets of an orthogonal one")
CONVOLUTION = Law("summation", "the convolution", "Cauchy's rule for the product of two series")
COEFFICIENTS = Law("summation", "the generating function", "dissecting and differentiating the generating function")
WEDGES = Law("summation", "the double series by wedges", "cutting a double series along its diagonal")
PRODUCT = Law("summation", "the infinite product", "factoring the general term into binomials")
KRONECKER = Law(
    "summation",
    "a sum by Kronecker's formula",
    "Kronecker's formula and its derivatives",
    "Kronecker's formula for the bilateral sum of x^n/(1 - y*q^n)",
)
PARTIAL_FRACTIONS = Law(
    "summation",
    "a sum by the partial fractions of 1/theta",
    "the partial fractions of the reciprocal of a theta function, and their derivatives",
    "Jacobi's expansion of 1/theta in partial fractions",
)


@dataclass
class Work:
    """What the evaluation of one sum or product has used so far."""

    host: Host
    laws: dict[Law, None] = field(default_factory=dict)
    conditions: set[QPower] = field(default_factory=set)
    pieces: int = 0

    def use(self, law: Law) -> None:
        """Note a law."""
        self.laws[law] = None

    def require_small(self, x: QPower) -> None:
        """Demand |x| < 1: of a power of q at once, and else as a condition on the variables."""
        if not all(name.isidentifier() for name, _ in x.form):
            raise UnknownSumError  # coordinates such as z*tau cannot be chosen freely
        if x.form:
            self.conditions.add(x._replace(turn=0))
        elif x.exponent <= 0:
            raise UnknownSumError

    def spend(self, pieces: int) -> None:
        """Count pieces of the general term against the limit."""
        self.pieces += pieces
        require_terms(self.pieces)
