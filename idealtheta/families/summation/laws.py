"""The ways in which a sum is evaluated, as a proof names them."""

from idealtheta.families.notes import Law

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
