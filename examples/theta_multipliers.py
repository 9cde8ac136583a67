"""Table 2.1 of Ye's thesis: what θ₁, …, θ₄ are multiplied by when z moves by a period. Each entry is found and proved."""

import idealtheta

N = "exp(-pi*I*tau - 2*I*z)"
FACTORS = {"1": "1", "-1": "-1", "N": N, "-N": f"-{N}"}

print("j", *(f"{j:>4}" for j in range(1, 5)), sep="\t")
for period in ("pi*tau", "pi"):
    row = []
    for j in range(1, 5):
        claims = [f"theta{j}(z + {period}) = ({factor})*theta{j}(z)" for factor in FACTORS.values()]
        (entry,) = (name for name, verdict in zip(FACTORS, idealtheta.prove(claims), strict=True) if verdict)
        row.append(entry)
    print(period, *(f"{entry:>4}" for entry in row), sep="\t")
