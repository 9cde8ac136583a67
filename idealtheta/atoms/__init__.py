"""The protocol of an atom, and polynomials in atoms."""
