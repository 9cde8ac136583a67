"""Any sum or product whose terms' orders in q provably grow, expanded term by term. docs/sums.md gives the method.

`lowering` turns a tree into `terms`. `orders` finds `estimates` of a general term on `cells` of its range, from which
`plans` knows the terms that matter below a power of q, and `evaluation` adds those up. `expansions` is the way in.
"""
