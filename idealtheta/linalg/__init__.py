"""Exact linear algebra on FLINT's matrices: pivots, echelon forms, linear systems and kernels."""
