"""Files: their encoding, and where their formulas begin and end."""
