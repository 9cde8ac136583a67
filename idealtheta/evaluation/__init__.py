"""Rigorous intervals for any expression at any point: also for sums, products, derivatives and dissections."""
