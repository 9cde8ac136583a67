"""The special functions as Laurent polynomials in canonical atoms, which every ring starts from."""
