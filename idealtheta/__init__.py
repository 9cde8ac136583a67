"""Prove and find identities among theta functions, eta quotients and other modular functions."""
