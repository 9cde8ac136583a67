"""Chan's congruences for broken 2-diamonds, as in section 4.2 of Radu's Ramanujan–Kolberg paper.

Modulo 5 the generating function is Σ a(n) qⁿ = f1²·f2/f10. His equation (60) shows 25 to divide the product of the series
of a(25n + 14) and of a(25n + 24). Neither starts with a multiple of 25, so 5 divides both.
"""

import idealtheta

DIAMONDS, SERIES = "f2*f5/(f1^3*f10)", "f1^2*f2/f10"
print(idealtheta.prove(f"{DIAMONDS} = {SERIES} (mod 5)"))

cofactor = "q^(3/2)*eta2^12*eta5^10/(eta1^6*eta10^20)"
found = idealtheta.kolberg(SERIES, 25, 14, level=10, cofactor=cofactor)
print(found.witness())

a = idealtheta.expand(SERIES, 100)
for residue in found.orbit:
    print(f"a(25n + {residue}) =", a[residue::25], "...")
    print(idealtheta.congruence(DIAMONDS, 25, residue, 5))
