"""Rings as objects: the theta ring, the ring of a level, and the ring of given functions."""
