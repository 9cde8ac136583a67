"""Any sum or product whose terms' orders in q provably grow, expanded term by term. docs/sums.md gives the method."""
