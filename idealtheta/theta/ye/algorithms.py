"""The public functions: each reads its input, checks that it is in the algorithm's class, and runs the algorithm."""

from __future__ import annotations

from collections.abc import Callable
from fractions import Fraction
from typing import TYPE_CHECKING

from idealtheta.errors import UnsupportedError
from idealtheta.families.closed_forms import in_closed_form, written_out
from idealtheta.fields.cyclotomic import inverse
from idealtheta.language import nome_of, read_expression, read_statement
from idealtheta.language.tree import Expr, Statement, difference
from idealtheta.theta.ye import actions
from idealtheta.theta.ye.constants import recursive_test, refined_test
from idealtheta.theta.ye.decision import Decision, Failure, Record
from idealtheta.theta.ye.finite_orbit import finite_orbit_test
from idealtheta.theta.ye.indeterminates import Exponential, Indeterminate, YeTheta, argument_of, is_modular
from idealtheta.theta.ye.polynomials import YePolynomial
from idealtheta.theta.ye.translation import Translation, YeQuotient
from idealtheta.theta.ye.weierstrass import weierstrass_text
from idealtheta.theta.ye.zeros import counting_test, exponential_parts, variables

if TYPE_CHECKING:
    import networkx as nx

Test = Callable[[YePolynomial, Record], Failure | None]


def _in_class_1(x: Indeterminate) -> bool:
    return not argument_of(x)


def _in_class_2(x: Indeterminate) -> bool:
    """Whether x is a constant, θ_j(z) or ℘⁽ᵏ⁾(z)."""
    return not argument_of(x) or ([a for _, a in argument_of(x)] == [1] and not (isinstance(x, YeTheta) and x.k))


def _in_class_2_and_modular(x: Indeterminate) -> bool:
    return _in_class_2(x) and is_modular(x)


def _require_class(polynomials: list[YePolynomial], admits: Callable[[Indeterminate], bool], method: str) -> None:
    """Raise `UnsupportedError` unless there is at most one variable, and every indeterminate is admitted."""
    for x in (x for p in polynomials for x in p.indeterminates()):
        if not isinstance(x, Exponential) and not admits(x):
            raise UnsupportedError(f"{x} is outside the class of Ye's {method}")
    if len(names := sorted({name for p in polynomials for name in variables(p)})) > 1:
        raise UnsupportedError(f"Ye's {method} takes one variable, not {' and '.join(names)}")


def _cleared(identity: str | Statement, wp_in_thetas: bool = False) -> list[YePolynomial]:
    """Polynomials without exponentials, which all vanish exactly if the identity holds."""
    statement = in_closed_form(read_statement(identity))
    if statement.modulus is not None:
        raise UnsupportedError("a congruence is outside the classes of Ye's algorithms")
    translate = Translation(statement.nome, wp_in_thetas)
    tops = [translate(difference(statement.sides[0], side)).top for side in statement.sides[1:]]
    return [part for top in tops for part in exponential_parts(top).values()]


def _run(algorithm: str, test: Test, polynomials: list[YePolynomial]) -> Decision:
    record = Record()
    return record.decision(algorithm, next(filter(None, (test(p, record) for p in polynomials)), None))


def _run_in_class(
    algorithm: str, test: Test, admits: Callable[[Indeterminate], bool], polynomials: list[YePolynomial]
) -> Decision:
    _require_class(polynomials, admits, algorithm)
    return _run(algorithm, test, polynomials)


def algorithm_3_1(identity: str | Statement) -> Decision:
    """Decide an identity among the θ_j⁽ᵏ⁾(0), E2, E4, E6, η, j and λ, by recursion through the orbits.

    >>> algorithm_3_1("theta3^4 = theta2^4 + theta4^4").holds
    True
    """
    return _run_in_class("Algorithm 3.1", recursive_test, _in_class_1, _cleared(identity))


def algorithm_3_2(identity: str | Statement) -> Decision:
    """Decide the same identities as `algorithm_3_1`, with one orbit for each coefficient of the S-form.

    >>> algorithm_3_2("theta1' = theta2*theta3*theta4").holds
    True
    """
    return _run_in_class("Algorithm 3.2", refined_test, _in_class_1, _cleared(identity))


def algorithm_4_1(identity: str | Statement) -> Decision:
    """Decide an identity in the θ_j(z) and ℘⁽ᵏ⁾(z), with the coefficients that `algorithm_3_2` takes.

    >>> algorithm_4_1("wp''(z) = 6*wp(z)^2 - 2*E4(tau)/3").holds
    True
    """
    return _run_in_class("Algorithm 4.1", counting_test, _in_class_2, _cleared(identity))


def algorithm_4_2(identity: str | Statement) -> Decision:
    """Decide an identity in the θ_j(z) and ℘⁽ᵏ⁾(z) whose coefficients are modular: no E2, no second derivative.

    >>> algorithm_4_2("theta1(z)^4 + theta3(z)^4 = theta2(z)^4 + theta4(z)^4").holds
    True
    """
    polynomials = _cleared(identity, wp_in_thetas=True)
    return _run_in_class("Algorithm 4.2", finite_orbit_test, _in_class_2_and_modular, polynomials)


def algorithm_5_1(identity: str | Statement) -> Decision:
    """Decide an identity in the θ_j⁽ᵏ⁾(az) and ℘⁽ᵏ⁾(az), for rational a, with the corrected bound.

    >>> algorithm_5_1("theta4^3*theta4(2*z) = theta4(z)^4 - theta1(z)^4").holds
    True
    """
    return _run_in_class("Algorithm 5.1", counting_test, lambda _: True, _cleared(identity))


def decide(identity: str | Statement) -> Decision:
    """Decide an identity in any number of variables, by counting zeros in one after the other.

    >>> decide("theta1(x + y)*theta1(x - y)*theta4^2 = (theta1(x)*theta4(y))^2 - (theta4(x)*theta1(y))^2").holds
    True
    """
    polynomials = _cleared(identity)
    found = [x for p in polynomials for x in p.indeterminates()]
    if not polynomials:
        algorithm = "the defining sums"
    elif all(map(_in_class_1, found)):
        algorithm = "Algorithm 3.2"
    elif len({name for p in polynomials for name in variables(p)}) > 1:
        algorithm = "Algorithm 5.1 in each variable"
    else:
        algorithm = "Algorithm 4.1" if all(map(_in_class_2, found)) else "Algorithm 5.1"
    return _run(algorithm, counting_test, polynomials)


def _quotient(expression: str | Expr) -> YeQuotient:
    tree = written_out(read_expression(expression))
    return Translation(nome_of(tree), wp_in_thetas=True)(tree)


def _homogeneous(expression: str | Expr) -> tuple[Fraction, YePolynomial]:
    top, bottom = _quotient(expression)
    constants = all(_in_class_1(x) and not isinstance(x, Exponential) for x in top.indeterminates())
    if not constants or bottom.indeterminates() or len(parts := actions.homogeneous_parts(top)) != 1:
        raise UnsupportedError("S and T act on non-zero homogeneous polynomials in theta constants")
    return parts[0][0], top * inverse(next(bottom.terms())[1])


def s_action(expression: str | Expr) -> str:
    """A homogeneous polynomial in theta constants at −1/τ, in S-form (Definitions 3.3 and 3.9), as text.

    >>> s_action("E4(tau)")
    'tau^(4)*(E4(tau))'
    """
    degree, p = _homogeneous(expression)
    form = actions.s_form(p)
    return " + ".join(f"tau^({degree - t})*" + (f"(I/pi)^{t}*" if t > 0 else "") + f"({c})" for t, c in enumerate(form))


def t_action(expression: str | Expr) -> str:
    """A homogeneous polynomial in theta constants at τ + 1 (Definition 3.4), as text.

    >>> t_action("theta3^2")
    'theta4^2'
    """
    _, p = _homogeneous(expression)
    ring = actions.stable_ring(p)
    return str(actions.generators(ring)["T"](p.in_ring(ring)))


def leading_term_orbit(expression: str | Expr) -> nx.MultiDiGraph:
    """LT(p) of Definition 3.10: the nodes are polynomials as text, and the keys of the edges are "S" and "T".

    >>> len(leading_term_orbit("theta3^4 + theta4^4"))
    3
    """
    import networkx as nx

    return nx.relabel_nodes(actions.leading_term_orbit(_homogeneous(expression)[1]), str)


def weierstrass_form(expression: str | Expr) -> Expr:
    """An elliptic rational function of the θ_j(z), as a rational function of ℘(z) and ℘′(z) (Theorem 4.5).

    >>> from idealtheta import prove
    >>> form = weierstrass_form("theta2(z)^2/theta1(z)^2")
    >>> prove(f"theta2(z)^2/theta1(z)^2 = {form}").verdict, "wp(z)" in str(form)
    ('proved', True)
    """
    top, bottom = _quotient(expression)
    _require_class([top, bottom], _in_class_2, "Theorem 4.5")
    z = next(iter(variables(top) + variables(bottom)), "z")
    return read_expression(weierstrass_text(top, bottom, z))
