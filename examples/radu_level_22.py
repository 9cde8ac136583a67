"""The basis of level 22, and the identity for p(11n + 6), in section 4.1 of Radu's Ramanujan–Kolberg paper."""

import idealtheta

# The generators of the eta quotients on Γ₀(22) that have a pole at ∞ only.
GENERATORS = [
    "eta1^7*eta11^3/(eta2^3*eta22^7)",
    "eta2^8*eta11^4/(eta1^4*eta22^8)",
    "eta2*eta11^11/(eta1*eta22^11)",
    "eta2^6*eta11^6/(eta1^2*eta22^10)",
    "eta2^4*eta11^8/eta22^12",
    "eta1^2*eta2^2*eta11^10/eta22^14",
    "eta1^4*eta11^12/eta22^16",
]
A, B, C = GENERATORS[:3]
t = f"3/88*{A} + 1/11*{B} - 1/8*{C}"
z1 = f"-5/88*{A} + 2/11*{B} - 1/8*{C} - 3"
z2 = f"1/44*{A} - 3/11*{B} + 5/4*{C}"

print(idealtheta.module_basis(t, GENERATORS))

F = "q^(13/24)*eta1^10*eta2^2*eta11^11/eta22^22*sift(1/f1, 11, 6)"
print(idealtheta.express(F, {"t": t, "z1": z1, "z2": z2}))
