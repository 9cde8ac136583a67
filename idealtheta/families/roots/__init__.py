"""Roots of functions of q, and of positive numbers. docs/roots.md gives the arguments."""
