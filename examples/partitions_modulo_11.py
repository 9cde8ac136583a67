"""Ramanujan's p(11n + 6) ≡ 0 (mod 11): an identity that is found from m and t alone, and a proof that is checked."""

from idealtheta import check, congruence, kolberg

print(kolberg("partitions", 11, 6, level=11))

found = kolberg("partitions", 11, 6)
print(f"At level {found.level}, with a pole of order {found.pole_order}:")
print(found.witness())

verdict = congruence("partitions", 11, 6, 11)
print(verdict)
print("The checker says:", check(verdict.certificate()).reason)
