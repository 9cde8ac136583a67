"""Modular equations, and all relations among given functions."""

from collections.abc import Mapping
from typing import Any

from idealtheta.api.functions import named, read_functions
from idealtheta.curves.ideals import relation_ideal
from idealtheta.groebner import Ideal, Polynomial
from idealtheta.groebner.orders import Order


def modular_polynomial(f: object, g: object, *, nome: str | None = None) -> Polynomial:
    """The irreducible polynomial P(x, y) with P(f, g) = 0, for two modular functions that are not constant.

    Over Q its coefficients are coprime integers; otherwise it is monic, over the smallest cyclotomic field.

    >>> modular_polynomial("R(q)", "R(q^2)")
    x^3*y^2 + x^2 + x*y^3 - y
    """
    x, y = (given.non_constant() for given in read_functions([f, g], nome))
    (polynomial,) = relation_ideal({"x": x, "y": y}, "lex").generators
    return polynomial


def relations(mapping: Mapping[Any, object], *, order: Order = "degrevlex", nome: str | None = None) -> Ideal:
    """The ideal of all polynomial relations among named functions, as its reduced Gröbner basis, proved complete.

    The functions may have any weights and characters, and hold q, E2 and dissections. The first name is the largest.

    >>> relations({"a": "a(q)", "b": "b(q)", "c": "c(q)"})
    Ideal(a^3 - b^3 - c^3) of Q[a, b, c]
    """
    table = named(mapping)
    values = (given.value for given in read_functions(list(table.values()), nome))
    return relation_ideal(dict(zip(table, values, strict=True)), order)
