"""Radu's counterexample to Newman's conjecture, from section 3.3 of his Ramanujan–Kolberg paper.

Z has a pole at ∞ only, and is no sum of eta quotients on Γ₀(49) that have the same property.
"""

import idealtheta

X1, X2, X3 = "(eta1/eta49)", "(eta7/eta49)^4", "(eta7^8/(eta1*eta49^7))"
Z = f"({X2} - 49*{X1} - 49)/({X1}^2 + 7*{X1} + 7)"

print("Z is integral over Q[X1]:", idealtheta.modular_polynomial(X1, Z))
print("the pole orders of 1 and Z:", idealtheta.module_basis(X1, [Z]).pole_orders)
print("those of a basis of the eta quotients:", idealtheta.module_basis(X1, [X2, X3]).pole_orders)
print("Z is a polynomial in them:", idealtheta.express(Z, {"x1": X1, "x2": X2, "x3": X3}).member)
