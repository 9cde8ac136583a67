"""Verdicts, certificates and explanations."""
