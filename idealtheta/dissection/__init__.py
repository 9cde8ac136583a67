"""Dissections Σ a(mn + t) qⁿ: Radu's conditions, monoids of eta quotients, and Ramanujan–Kolberg identities."""
