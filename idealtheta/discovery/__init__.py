"""Finding identities: all relations of a kind, a product for a series, and what a false identity was meant to be."""
