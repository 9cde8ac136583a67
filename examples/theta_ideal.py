"""Derive the two generators of all relations among θ₁(z), …, θ₄(z), and reduce DLMF 20.7.3 by them.

t2, t3, t4 are the theta constants, and T1, …, T4 the theta functions of z.
"""

from idealtheta.theta.derivation import theta_generators

b1, b2 = theta_generators()
print("b1 =", b1)
print("b2 =", b2)

p = b1.ring("t3^2*T1^2 + t4^2*T2^2 - t2^2*T4^2")
(p1, p2), remainder = p.divide([b1, b2])
print("DLMF 20.7.3:", p)
print(f"  = ({p1})*b1 + ({p2})*b2 + {remainder}")
