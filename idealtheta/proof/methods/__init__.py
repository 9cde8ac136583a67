"""The methods of proof. Each file holds one: the lemma that it gives, and the search for that lemma."""

from typing import Literal, TypeAlias

Source: TypeAlias = Literal["auto", "ideal", "level", "monomials"]
"""What may decide a modular part: a ring where one is at hand, else the valence bound ("auto"); any ring ("ideal");
the level's ideal alone ("level"); or the valence bound alone ("monomials")."""
