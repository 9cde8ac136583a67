"""Holomorphic forms as Eisenstein series plus cusp forms."""
