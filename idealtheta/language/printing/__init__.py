"""Trees as text and as LaTeX, which the reader takes back."""
