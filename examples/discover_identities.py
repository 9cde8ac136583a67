"""Find identities: Ye's building blocks, Weierstrass's cubic, Somos's shortest at level 60, and a product."""

from idealtheta import discover, guess

print(discover(theta_class="I", degree=3))
print(discover(["wp(z)", "wp'(z)", "E4(tau)", "E6(tau)"], degree=3))
print(discover(level=60, degree=4))

# Ramanujan's p(5n + 4): first a guess from eleven partition numbers, then a proof.
print(guess([5, 30, 135, 490, 1575, 4565, 12310, 31185, 75175, 173525, 386155]))
print(guess("sift(1/f1, 5, 4)"))
