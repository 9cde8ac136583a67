"""Special values, exactly, and the proof that one of them is zero. `zero.vanishing` is the way in."""
