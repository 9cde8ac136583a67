"""How LaTeX, Unicode and other systems spell the language."""
