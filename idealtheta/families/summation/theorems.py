"""The classical summations of q-hypergeometric series, as data.

A row says that Σ (upper; p)_n/(lower; p)_n·argumentⁿ·p^(curvature·n(n−1)/2), with p = q^step, is the product of the
(x; q^k)_∞ in `above` over that of those in `below`, if each monomial in `small` has an absolute value below 1.
"""

from fractions import Fraction
from typing import NamedTuple

from idealtheta.atoms.points import HALF, QPower, sorted_form


def _monomial(sign: int = 1, q: int = 0, **parameters: int) -> QPower:
    return QPower(q, HALF if sign < 0 else 0, sorted_form({name: Fraction(e) for name, e in parameters.items()}))


q, a, b, c, z = _monomial(q=1), _monomial(a=1), _monomial(b=1), _monomial(c=1), _monomial(z=1)


class Theorem(NamedTuple):
    """One row. Each parameter stands, up to a constant, alone in `upper`, in `lower` or as the `argument`."""

    name: str
    upper: tuple[QPower, ...]
    lower: tuple[QPower, ...]
    argument: QPower
    curvature: int
    above: tuple[tuple[QPower, int], ...]
    below: tuple[tuple[QPower, int], ...]
    small: tuple[QPower, ...] = ()
    step: int = 1
    is_bilateral: bool = False


def _each(k: int, *starts: QPower) -> tuple[tuple[QPower, int], ...]:
    return tuple((start, k) for start in starts)


def _residues(modulus: int, *residues: int) -> tuple[tuple[QPower, int], ...]:
    return _each(modulus, *(_monomial(q=r) for r in residues))


_GAUSS = _monomial(c=1, a=-1, b=-1)
_AZ, _Q_AZ, _B_AZ = _monomial(a=1, z=1), _monomial(q=1, a=-1, z=-1), _monomial(b=1, a=-1, z=-1)
_Q_A, _B_A, _Q_Z, _B_Z = _monomial(q=1, a=-1), _monomial(b=1, a=-1), _monomial(q=1, z=-1), _monomial(b=1, z=-1)
_C_A, _C_B, _Q2 = _monomial(c=1, a=-1), _monomial(c=1, b=-1), _monomial(q=2)
_PSI = "Ramanujan's 1psi1 sum"

THEOREMS = (
    Theorem("Euler's series for 1/(z; q)_oo", (), (q,), z, 0, (), _each(1, z), (z,)),
    Theorem("Euler's series for (-z; q)_oo", (), (q,), z, 1, _each(1, z.negated()), ()),
    Theorem("the q-binomial theorem", (a,), (q,), z, 0, _each(1, _AZ), _each(1, z), (z,)),
    Theorem("the q-Gauss sum", (a, b), (q, c), _GAUSS, 0, _each(1, _C_A, _C_B), _each(1, c, _GAUSS), (_GAUSS,)),
    Theorem(
        "the q-Gauss sum, with one infinite parameter", (a,), (q, c), _C_A.negated(), 1, _each(1, _C_A), _each(1, c)
    ),
    Theorem("the q-Gauss sum, with two infinite parameters", (), (q, c), c, 2, (), _each(1, c)),
    Theorem("Lebesgue's identity", (a,), (q,), q, 1, ((a.times(q), 2), (q.negated(), 1)), ()),
    Theorem("the first Rogers-Ramanujan identity", (), (q,), q, 2, (), _residues(5, 1, 4)),
    Theorem("the second Rogers-Ramanujan identity", (), (q,), _Q2, 2, (), _residues(5, 2, 3)),
    Theorem("the first Goellnitz-Gordon identity", (q.negated(),), (_Q2,), q, 1, (), _residues(8, 1, 4, 7), step=2),
    Theorem(
        "the second Goellnitz-Gordon identity", (q.negated(),), (_Q2,), q.power(3), 1, (), _residues(8, 3, 4, 5), step=2
    ),
    Theorem(
        _PSI,
        (a,),
        (b,),
        z,
        0,
        _each(1, q, _B_A, _AZ, _Q_AZ),
        _each(1, b, _Q_A, z, _B_AZ),
        (z, _B_AZ),
        is_bilateral=True,
    ),
    Theorem(f"{_PSI}, with b = 0", (a,), (), z, 0, _each(1, q, _AZ, _Q_AZ), _each(1, _Q_A, z), (z,), is_bilateral=True),
    Theorem(
        f"{_PSI}, with an infinite a",
        (),
        (b,),
        z.negated(),
        1,
        _each(1, q, z, _Q_Z),
        _each(1, b, _B_Z),
        (_B_Z,),
        is_bilateral=True,
    ),
)
