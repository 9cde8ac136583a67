"""The Göllnitz–Gordon identities (3) to (7) and the singular value (43) of Hemmecke, Paule and Radu."""

import idealtheta

# The Göllnitz–Gordon functions at -q^2.
G = "(1/(qpoch(-q^2, q^16)*qpoch(q^8, q^16)*qpoch(-q^14, q^16)))"
H = "(1/(qpoch(-q^6, q^16)*qpoch(q^8, q^16)*qpoch(-q^10, q^16)))"
IDENTITIES = {
    3: f"{G} - q*{H} = f1/f4",
    4: f"1/{H} - q/{G} = qpoch(q, q^2)*f4*qpoch(q^8, q^16)/f16",
    5: f"({G} - q*{H})^2/({G} + q*{H}) = f1^3/f2^3",
    6: f"{G} + q*{H} = f2^3/(f1*f4^2)",
}
for number, identity in IDENTITIES.items():
    print(f"({number})", idealtheta.prove(identity).verdict)

# The continued fraction at q and at q^2: x^2 = y*(1 - y)/(1 + y).
x, y = "q^(1/2)*f(-q, -q^7)/f(-q^3, -q^5)", "q*f(-q^2, -q^14)/f(-q^6, -q^10)"
print("(7)", idealtheta.modular_polynomial(x, y))

h = "lambda(tau)*(1 - lambda(tau))^2/(16*(1 + lambda(tau))^4)"
print("(43)", idealtheta.singular_value(h, "I*sqrt(58)").radicals, "with 396^4 =", 396**4)
