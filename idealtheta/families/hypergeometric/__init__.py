"""Hypergeometric series in a modular function or in a number. docs/hypergeometric.md gives the arguments."""
