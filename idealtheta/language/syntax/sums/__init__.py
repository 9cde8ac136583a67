"""Sums and products over an index, and the ranges and conditions under their signs."""
