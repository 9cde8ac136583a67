"""Slips in statements with sums, products or derivatives, screened by the first coefficients."""
