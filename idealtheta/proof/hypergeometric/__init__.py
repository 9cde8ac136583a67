"""Deciding a statement with hypergeometric series: search for their values, prove those, and decide what is left."""
