"""Finding Ramanujan–Kolberg identities for dissections."""
