"""What depends on a whole statement: which letter is q or τ, the modulus or an integer, and what its hypotheses do."""
