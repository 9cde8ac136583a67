"""The theta ideal, and the identities that reduce to it."""
