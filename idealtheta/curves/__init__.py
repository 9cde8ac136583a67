"""The ideals of relations among given functions."""
