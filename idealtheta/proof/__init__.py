"""Deciding a statement: a proof made of lemmas, or a witness against it."""
