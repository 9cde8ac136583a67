"""Class I: whether a polynomial in theta constants vanishes (Ye's thesis, Algorithms 3.1 and 3.2).

Each function returns None if it does, and else the coefficient that shows that it does not.
"""

from __future__ import annotations

from collections.abc import Callable
from fractions import Fraction
from math import floor
from typing import TYPE_CHECKING

from idealtheta.theta.ye.actions import homogeneous_parts, leading_term_orbit, one_of_each_t_cycle, s_form
from idealtheta.theta.ye.decision import Failure, Record
from idealtheta.theta.ye.expansions import Summand, leading_term
from idealtheta.theta.ye.polynomials import YePolynomial

if TYPE_CHECKING:
    import networkx as nx

_ORBIT = "a member of an orbit under S and T"


def _order_test(orbit: nx.MultiDiGraph, degree: Fraction, record: Record) -> Failure | None:
    """Check that ord ∏ φ(g) > Deg·|LT|/6, for the product over a leading-term orbit LT.

    It is enough that every factor has order above Deg/6, and a factor that has not is a non-zero member of the orbit,
    which refutes all of it (Lemma 3.10). So the product is never formed.
    """
    record.orbit_sizes.append(len(orbit))
    record.q_bounds.append(floor(degree * len(orbit) / 6))
    for g in one_of_each_t_cycle(orbit):
        if term := leading_term([Summand(g)], degree / 6):
            return Failure.of(g, *term).after(_ORBIT)
    return None


def _recursively(p: YePolynomial, degree: Fraction, record: Record) -> Failure | None:
    """Algorithm 3.1: the order test on LT(p), and the same for the lower terms in the S-form of all its members."""
    if p.normalized() in record.vanishing:
        return None
    orbit = leading_term_orbit(p)
    if failure := _order_test(orbit, degree, record):
        return failure
    for member in orbit:
        for t, lower in enumerate(s_form(member)[1:], 1):
            if failure := _recursively(lower, degree - 2 * t, record):
                return failure.after(f"the coefficient of s^({degree - t}) in an S-form")
    record.vanishing.update(member.normalized() for member in orbit)
    return None


def _from_the_lowest(p: YePolynomial, degree: Fraction, record: Record) -> Failure | None:
    """Algorithm 3.2: the order test on each coefficient of the S-form of p, from the lowest power of s upward."""
    for t, coefficient in reversed(list(enumerate(s_form(p)))):
        if (key := coefficient.normalized()) not in record.vanishing:
            if failure := _order_test(leading_term_orbit(coefficient), degree - 2 * t, record):
                return failure.after(f"the coefficient of s^({degree - t}) in the S-form")
            record.vanishing.add(key)
    return None


def _by_degree(
    algorithm: Callable[[YePolynomial, Fraction, Record], Failure | None], p: YePolynomial, record: Record
) -> Failure | None:
    parts = homogeneous_parts(p)
    for degree, part in parts:
        if failure := algorithm(part, degree, record):
            # The part's own series is the plainer witness, where it shows the failure as early.
            if term := leading_term([Summand(part)], degree):
                failure = Failure.of(part, *term)
            return failure.after(f"the part of degree {degree}") if len(parts) > 1 else failure
    return None


def recursive_test(p: YePolynomial, record: Record) -> Failure | None:
    """Algorithm 3.1 (Theorem 3.2) on each homogeneous part of p (Theorem 3.1)."""
    return _by_degree(_recursively, p, record)


def refined_test(p: YePolynomial, record: Record) -> Failure | None:
    """Algorithm 3.2 (Theorem 3.6) on each homogeneous part of p (Theorem 3.1)."""
    return _by_degree(_from_the_lowest, p, record)
