"""Section 6 of Hemmecke, Radu and Ye: Jacobi's quartic generates all relations among the theta constants.

At 2τ the constants are Laurent monomials in η(τ), η(2τ) and η(4τ). So their relations are the kernel of a ring map into the
eta functions of level 4, with an inverse adjoined.
"""

import idealtheta
from idealtheta.groebner import Ideal, PolynomialRing, QuotientRing, RingMap

etas = PolynomialRing("eta1, eta2, eta4, inverse")
relations = [str(relation) for relation in idealtheta.level_ideal(4).groebner_basis()]
level_four = QuotientRing(Ideal(etas, [*relations, "eta1*eta2*eta4*inverse - 1"]))

images = {
    "t2": "2*eta1*eta4^3*inverse",  # 2·η(4τ)²/η(2τ)
    "t3": "eta2^7*inverse^2",  # η(2τ)⁵/(η(τ)·η(4τ))²
    "t4": "eta1^3*eta4*inverse",  # η(τ)²/η(2τ)
}
kernel = RingMap(PolynomialRing("t2, t3, t4"), level_four, images).kernel()
print(kernel.groebner_basis(), "of dimension", kernel.dimension(), "and degree", kernel.degree())
