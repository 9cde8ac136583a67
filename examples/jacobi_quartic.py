"""Derive Jacobi's quartic, the only relation among the theta constants, from the eta relation of level 4."""

from idealtheta.theta.derivation import theta_constant_ideal

for relation in theta_constant_ideal().groebner_basis():
    print(relation, "= 0")
