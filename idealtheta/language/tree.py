"""The expression tree: what the reader makes and every ring translates.

A difference is a sum with a factor `Num(-1)`, and a quotient a product with a power `Num(-1)`. Names defined by `let`
are already replaced. `Sym` is `I`, `pi`, `tau`, `q` or a free complex variable. The calls are:

| `Call.name`                   | `args`                | Meaning                                              |
|-------------------------------|-----------------------|------------------------------------------------------|
| `theta1` … `theta4`           | `(z,)` or `(z, tau)`  | θ_j(z), θ_j(z | tau); a bare `theta3` has `(Num(0),)` |
| `jtheta`                      | `(Num(j), z, nome)`   | θ_j(z, nome)                                         |
| `wp`, `sn`, `cn`, `dn`        | `(z,)`                | Weierstrass's ℘ and Jacobi's elliptic functions      |
| `eta` `E2` `E4` `E6` `j` `lambda` | `(tau,)`          | functions of τ; `eta3` is `eta(3*tau)`               |
| `etaq`                        | `(x,)`                | `eta(q^k)`, that is x^(1/24)·(x; x)_∞                 |
| `euler`                       | `(Num(k),)`           | f_k = (q^k; q^k)_∞, for a positive integer k          |
| `qpoch`                       | `(a, b)`              | (a; b)_∞                                             |
| `f`                           | `(a, b)` or `(x,)`    | Ramanujan's f(a, b), and f(x) = f(x, −x²)            |
| `phi` `psi` `chi` `G` `H` `R` `a` `b` `c` | `(x,)`    | functions of x = ±q^r                                |
| `sift`                        | `(F, m, t)`           | Σ a(mn + t) qⁿ                                       |
| `exp`, `sqrt`                 | `(x,)`                |                                                      |

`Call.order` counts the derivatives in z of a theta function or of ℘, and is 0 elsewhere.
"""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from fractions import Fraction
from typing import Literal, TypeAlias


@dataclass(frozen=True, slots=True)
class Num:
    """A rational number: an `int` whenever it is whole."""

    value: int | Fraction


@dataclass(frozen=True, slots=True)
class Sym:
    """A named constant or a variable."""

    name: str


@dataclass(frozen=True, slots=True)
class Add:
    """A sum of two or more terms."""

    terms: tuple[Expr, ...]


@dataclass(frozen=True, slots=True)
class Mul:
    """A product of two or more factors."""

    factors: tuple[Expr, ...]


@dataclass(frozen=True, slots=True)
class Pow:
    """A power."""

    base: Expr
    exponent: Expr


@dataclass(frozen=True, slots=True)
class Call:
    """A function, or its derivative of the given order, at its arguments."""

    name: str
    args: tuple[Expr, ...]
    order: int = 0


Expr: TypeAlias = Num | Sym | Add | Mul | Pow | Call

Nome: TypeAlias = Literal["theta", "eta"]
"""Which q is meant: `theta` for exp(πiτ), `eta` for exp(2πiτ)."""


@dataclass(frozen=True, slots=True)
class Statement:
    """The claim that all `sides` are equal (two or more), or congruent if there is a `modulus`."""

    sides: tuple[Expr, ...]
    nome: Nome
    modulus: int | None = None
    label: str = ""


def children(node: Expr) -> tuple[Expr, ...]:
    """The expressions directly below a node."""
    if isinstance(node, Mul):
        return node.factors
    if isinstance(node, Pow):
        return (node.base, node.exponent)
    if isinstance(node, Add):
        return node.terms
    if isinstance(node, Call):
        return node.args
    return ()


def walk(*roots: Expr) -> Iterator[Expr]:
    """Every node at or below the roots; a node that is shared comes once."""
    seen: set[int] = set()
    stack = list(roots)
    while stack:
        node = stack.pop()
        if id(node) not in seen:
            seen.add(id(node))
            yield node
            stack.extend(children(node))


def difference(left: Expr, right: Expr) -> Expr:
    """`left - right`."""
    return left if right == Num(0) else Add((left, Mul((Num(-1), right))))
