"""MultiSamba: the algebra of some modular functions as a module over the polynomials in one of them.

After Hemmecke, Paule and Radu, "An algorithm to compute algebraic relations between modular functions". A function is
a tuple of Laurent series, one for each cusp at which t has a pole: a `QSeries`, a sequence of them, or a callable that
gives either up to O(q^precision) and is asked again whenever more terms are needed. The caller vouches that no function
has a pole anywhere else. `samba.cusps` makes such tuples of modular functions, and checks that.

`at_infinity(f)` says that a translated function has poles at ∞ only, and uses that cusp alone. This is the setting of
Radu's "An algorithmic approach to Ramanujan–Kolberg identities":

| Radu | Here                                                                  |
|------|-----------------------------------------------------------------------|
| VB   | `module_basis(t, generators, span="vector space")`; t only ranks      |
| MB   | `module_basis(t, generators, span="module")`                          |
| AB   | `module_basis(t, generators)`, or `algebra_basis`, which chooses t    |
| MC   | `basis.reduce(f).member`                                              |
| MW   | `basis.reduce(f).coefficients`: c_i(t) with f = Σ c_i(t)·b_i, b_0 = 1 |

`basis.evaluate(t, generators, Combination.constant)` writes the b_i in the atoms, and `basis.polynomials(names)` as
polynomials in t and the generators.

>>> from idealtheta.samba import at_infinity, module_basis
>>> from idealtheta.families.eta import Eta
>>> from idealtheta.atoms.combination import Combination
>>> eta1, eta7, eta49 = (Combination.of(Eta.of(scale=d)) for d in (1, 7, 49))
>>> t, z = eta1 * eta49**-1, eta7**4 * eta49**-4
>>> basis = module_basis(at_infinity(t), [at_infinity(z)])
>>> basis.pole_orders
((0,), (7,))
>>> basis.reduce(at_infinity(z * z)).coefficients[1]
(0, 49, 35, 7)
"""

from typing import TYPE_CHECKING

from idealtheta.lazy import loader

if TYPE_CHECKING:
    from idealtheta.samba.basis import ModuleBasis, Witness, algebra_basis, module_basis
    from idealtheta.samba.tuples import at_infinity

__all__ = ["ModuleBasis", "Witness", "algebra_basis", "at_infinity", "module_basis"]

_HOMES = {**dict.fromkeys(__all__, "basis"), "at_infinity": "tuples"}

if not TYPE_CHECKING:  # a proof takes the graded basis alone, and must not wait for the Gröbner engine to load
    __getattr__ = loader(__name__, _HOMES)
