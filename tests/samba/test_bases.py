"""MultiSamba against the runs in the papers, and against its own laws."""

from fractions import Fraction
from itertools import product

import pytest
from flint import fmpq
from hypothesis import given
from hypothesis import strategies as st

import idealtheta
from idealtheta import InvalidInputError, LimitError, UnsupportedError, express, module_basis, relations, samba
from idealtheta.atoms.combination import Combination
from idealtheta.atoms.expansion import expand
from idealtheta.fields import cyclotomic
from idealtheta.groebner import Ideal, is_groebner
from idealtheta.language import read_expression, to_text
from idealtheta.proof.decide import translated
from idealtheta.samba.tuples import lead, rational_coordinates
from idealtheta.series import QSeries

J_LAMBDA_ORDERS = ((0, 0, 0), (-1, 0, 1), (2, 2, 1), (2, 1, 1), (1, 1, 0), (1, 0, 0))
A, B, C = "eta1^7*eta11^3/(eta2^3*eta22^7)", "eta2^8*eta11^4/(eta1^4*eta22^8)", "eta2*eta11^11/(eta1*eta22^11)"
LEVEL_22 = {
    "t": f"3/88*{A} + 1/11*{B} - 1/8*{C}",
    "z1": f"-5/88*{A} + 2/11*{B} - 1/8*{C} - 3",
    "z2": f"1/44*{A} - 3/11*{B} + 5/4*{C}",
}
X1, X2 = "(eta1/eta49)", "(eta7/eta49)^4"
Z = f"({X2} - 49*{X1} - 49)/({X1}^2 + 7*{X1} + 7)"


def combination(text):
    return translated(read_expression(text), "eta").numerator


def holds(polynomial, functions, value="0"):
    """Whether the prover, which shares no reduction with MultiSamba, accepts polynomial(functions) = value."""
    return idealtheta.prove(f"{to_text(read_expression(str(polynomial), functions))} = {value}").verdict == "proved"


def test_the_run_on_j_and_lambda():
    basis = module_basis("j(tau)", {"y": "lambda(tau)"})
    assert (basis.cusps, basis.pole_orders) == (("oo", "0", "1"), J_LAMBDA_ORDERS)
    ring = basis.basis[0].ring
    assert basis.basis[4] == ring("y^4 - 2*y^3 + (4 - t/256)*y^2 + (t/256 - 3)*y")
    assert basis.module.relations(basis.names) == [ring("(1 - y + y^2)^3 - t*y^2*(1 - y)^2/256")]
    assert "  + 1/64*t*b0: (2, 2, 1)\n  + 4*b2: (1, 1, 1)\n  - 3*b1: (1, 1, 0)" in basis.explain()
    assert basis._repr_latex_().startswith(r"$\begin{array}")


def paper_tuples(terms):
    """The expansions of j and λ at ∞, 0 and 1, from the first of each by λ → 1 − λ and λ → (λ − 1)/λ."""
    j, lam = (expand(combination(text), terms) for text in ("j(2*tau)", "lambda(2*tau)"))
    return (j, j, j), (lam, 1 - lam, (lam - 1) / lam)


def test_tuples_of_the_users_own_series():
    j, lam = paper_tuples(20)
    assert module_basis(j, [lam]).pole_orders == J_LAMBDA_ORDERS
    cube = tuple(s**3 + t for s, t in zip(lam, j, strict=True))
    assert str(express(cube, {"x": j, "y": lam})) == "y^3 + x"
    assert not express(lam, {"x": j})


def test_series_that_are_too_short_or_not_modular():
    j, lam = paper_tuples(3)
    with pytest.raises(InvalidInputError, match="too short"):
        module_basis(j, [lam])
    j, lam = paper_tuples(20)
    with pytest.raises(InvalidInputError, match="not constant"):
        module_basis(j[:2], [lam[:2]])
    with pytest.raises(InvalidInputError, match="pole in every component"):
        module_basis(lam, [j])
    with pytest.raises(InvalidInputError, match="one for every cusp"):
        module_basis(j, [lam[:2]])


def test_series_grow_on_demand():
    asked = []

    def klein(precision):
        asked.append(precision)
        return expand(combination("j(tau)"), precision)

    witness = samba.module_basis(klein, []).reduce(samba.at_infinity(combination("j(tau)^40 - 3*j(tau)^11")))
    assert witness.member
    assert {k: c for k, c in enumerate(witness.coefficients[0]) if c} == {40: 1, 11: -3}
    assert max(asked) >= 40 > min(asked)


def test_degree_and_index():
    j, lam = paper_tuples(8)
    assert lead(lam, j)[:2] == (Fraction(1, 2), 2)
    assert lead(j, j)[:2] == (1, 2)
    assert lead((lam[0],) * 3, j) is None


@given(st.dictionaries(st.fractions(0, 1, max_denominator=6), st.integers(-3, 3), max_size=4))
def test_coordinates_do_not_depend_on_the_field_in_use(terms):
    x = cyclotomic.from_terms(terms.items())
    root = cyclotomic.root_of_unity(Fraction(1, 36))
    assert rational_coordinates((x + root) - root) == rational_coordinates(x * root / root) == rational_coordinates(x)
    assert cyclotomic.from_terms(rational_coordinates(x).items()) == x


def test_radus_vector_space_example():
    """Example 14 of the Ramanujan–Kolberg paper: three series span 1 and poles of the orders 2 and 3."""
    rows = [[1, 0, 1, 2], [1, 1, 0, 3], [0, 1, -1, 8]]
    series = [QSeries.from_coefficients(row, -3) for row in rows]
    assert sorted(samba.module_basis(series[0], series, span="vector space").pole_orders) == [(0,), (2,), (3,)]


def test_a_module_is_smaller_than_the_algebra():
    t, z1 = (samba.at_infinity(combination(LEVEL_22[name])) for name in ("t", "z1"))
    square = samba.at_infinity(combination(f"({LEVEL_22['z1']})^2"))
    assert not samba.module_basis(t, [z1], span="module").reduce(square).member
    assert samba.module_basis(t, [z1]).reduce(square).member


def test_algebra_basis_finds_radus_pole_orders_at_level_22():
    t, basis = samba.algebra_basis([combination(text) for text in (A, B, C)])
    assert (expand(t, 1).valuation, sorted(basis.pole_orders)) == (-3, [(0,), (4,), (5,)])
    elements = basis.evaluate(t, [combination(text) for text in (A, B, C)], Combination.constant)
    assert [(-expand(b, 1).valuation,) for b in elements] == list(basis.pole_orders)


def test_radus_equation_58():
    found = express("q^(13/24)*eta1^10*eta2^2*eta11^11/eta22^22*sift(1/f1, 11, 6)", LEVEL_22).polynomial
    assert found == found.ring(
        "1078*t^4 + 13893*t^3 + 31647*t^2 + 11209*t - 21967 + z1*(187*t^3 + 5390*t^2 + 594*t - 9581)"
        "+ z2*(11*t^3 + 2761*t^2 + 5368*t - 6754)"
    )


def test_newmans_conjecture_fails_at_level_49():
    assert module_basis(X1, [Z]).pole_orders == ((0,), (3,))
    assert not express(Z, {"x": X1, "y": X2})
    found = express(X2, {"x": X1, "z": Z}).polynomial
    assert found == found.ring("z*(x^2 + 7*x + 7) + 49*x + 49")


def test_the_multiplication_table_is_a_groebner_basis_of_the_relations():
    basis = module_basis(LEVEL_22["t"], [LEVEL_22["z1"], LEVEL_22["z2"]])
    ring = basis.multiplication_table[1, 1].ring
    table = [ring(f"b{i}*b{j}") - p for (i, j), p in basis.multiplication_table.items()]
    functions = {"t": LEVEL_22["t"]} | {f"b{i}": basis.functions[i] for i in (1, 2)}
    assert is_groebner(table)
    assert Ideal(ring, table) == relations(functions)


@pytest.mark.parametrize(
    ("t", "gs"),
    [
        ("j(tau)", ["j(3*tau)"]),
        ("j(tau)", ["(eta1/eta3)^12", "(eta1/eta2)^24"]),
        ("j(tau)", ["(eta1/eta2)^4"]),
        ("j(tau)", ["theta2^2/theta3^2 + theta4/theta3"]),
        ("j(tau)", ["R(q)^5"]),
        ("j(tau)", ["I*lambda(tau) + 1"]),
        ("j(tau)", ["eta(tau + 1/3)^12/eta(tau)^12"]),
        ("j(tau)^2", ["j(tau)^3", "0", "7"]),
        ("(eta1/eta5)^6 + (eta5/eta1)^6", ["(eta1/eta5)^3"]),
    ],
)
def test_multisamba_and_linear_algebra_find_the_same_relations(t, gs):
    """MultiSamba works with exact series at every cusp, and `relations` with a matrix of coefficients at ∞."""
    basis = module_basis(t, gs)
    expected = relations(dict(zip(basis.names, [t, *gs], strict=True)))
    found = basis.module.relations(basis.names)
    if len(gs) == 1:
        assert found[0].ring(expected.generators[0]).monic() in [p.monic() for p in found]
        assert all(not p.divide(expected.generators).remainder for p in found)
    else:
        assert Ideal(expected.ring, found) == expected


def test_a_basis_over_q_though_other_cusps_need_roots_of_unity():
    basis = module_basis("j(tau)", ["R(q)^5"])
    assert (len(basis), str(basis.basis[0].ring.field)) == (12, "Q")


@pytest.mark.parametrize(
    ("f", "functions"),
    [
        ("j(tau)", {"x": "(eta1/eta2)^24", "y": "(eta2/eta1)^24"}),
        ("j(tau)", {"x": "1/lambda(tau)", "y": "1/(1 - lambda(tau))", "z": "lambda(tau)"}),
        ("(eta1/eta5)^6", {"x": "R(q)", "y": "1/R(q)"}),
        ("E6(tau)", {"a": "theta2", "b": "theta3", "c": "theta4"}),
        ("sift(1/f1, 7, 5)", {"x": "1/f1", "y": "f7", "q": "q"}),
        ("1/j(tau)^2 + I", {"x": "1/j(tau)"}),
        ("5", {"x": "j(tau)"}),
    ],
)
def test_witnesses_are_identities(f, functions):
    assert holds(express(f, functions).polynomial, functions, f)


def test_membership_in_a_numerical_semigroup():
    generators = {"x": "j(tau)^3", "y": "j(tau)^5"}
    sums = {3 * a + 5 * b for a, b in product(range(5), repeat=2)}
    assert [express(f"j(tau)^{n}", generators).member for n in range(10)] == [n in sums for n in range(10)]
    assert [express(f"E4(tau)^{n}", {"x": "E4(tau)^3", "y": "E4(tau)^5"}).member for n in (7, 8)] == [False, True]


def test_reasons():
    assert "pole at 0" in express("(eta2/eta1)^24", {"x": "(eta1/eta2)^24"}).reason
    assert express("eta1^24", {"x": "E4(tau)", "y": "E6(tau)"}).polynomial.leading_coefficient == fmpq(1, 1728)


@pytest.mark.parametrize(
    ("t", "g", "error", "cause"),
    [
        ("lambda(tau)", "j(tau)", InvalidInputError, "pole at the cusp oo"),
        ("3", "j(tau)", InvalidInputError, "constant"),
        ("j(tau)", "1/j(tau)", InvalidInputError, "has a pole where"),
        ("1/j(tau)", "j(tau)", UnsupportedError, "upper half plane"),
        ("j(tau)", "f1^24/f2^24", InvalidInputError, r"q\^\(-1\) is missing"),
    ],
)
def test_refusals(t, g, error, cause):
    with pytest.raises(error, match=cause):
        module_basis(t, [g])


def test_the_work_is_limited():
    with idealtheta.limits(expanded_size=2000), pytest.raises(LimitError, match="module basis"):
        module_basis("j(tau)", ["j(13*tau)"])
