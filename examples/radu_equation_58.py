"""Equation (58) of Radu, "An algorithmic approach to Ramanujan–Kolberg identities", with his cofactor and his basis."""

from idealtheta import kolberg

a = "eta1^7*eta11^3/(eta2^3*eta22^7)"
b = "eta2^8*eta11^4/(eta1^4*eta22^8)"
c = "eta2*eta11^11/(eta1*eta22^11)"
t, z1, z2 = f"3*{a}/88 + {b}/11 - {c}/8", f"-5*{a}/88 + 2*{b}/11 - {c}/8 - 3", f"{a}/44 - 3*{b}/11 + 5*{c}/4"

print(kolberg("partitions", 11, 6, cofactor="eta1^10*eta2^2*eta11^11/eta22^22", basis=[t, z1, z2]).witness())
