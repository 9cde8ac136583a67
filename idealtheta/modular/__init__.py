"""Functions of τ: transformation laws, congruence groups and their cusps, orders, expansions and the valence bound."""
