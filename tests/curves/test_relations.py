"""Modular equations and ideals of relations, against PARI/GP, Singular, published identities and the prover."""

import subprocess

import pytest
import sympy
from support import corpus_file, peer

import idealtheta
from idealtheta import InvalidInputError, LimitError, level_ideal, modular_polynomial, relations
from idealtheta.api.functions import read_functions
from idealtheta.curves.curve_ideals import _is_complete, curve_ideal
from idealtheta.curves.dependence import Coordinates
from idealtheta.groebner import Ideal, weighted
from idealtheta.language import read_expression, to_text
from idealtheta.modular.curve import ModularCurve

PARTS = {f"P{i}": f"sift(1/f1, 5, {i})" for i in range(5)} | {"q": "q"}


def output(command, script):
    return subprocess.run(command, input=script, capture_output=True, text=True, check=True, timeout=120).stdout


@pytest.mark.parametrize("n", [2, 3, 5, 7, 11, 13])
def test_classical_modular_polynomials_equal_paris(n):
    expected = output([peer("gp"), "-q", "-s", "64M"], f"print(polmodular({n}))")
    found = modular_polynomial("j(tau)", f"j({n}*tau)")
    assert found == found.ring(expected.strip())


@pytest.mark.parametrize(
    ("f", "g", "expected"),
    [
        ("j(tau)", "lambda(tau)", "x*y^2*(1 - y)^2 - 256*(1 - y + y^2)^3"),
        ("R(q)", "R(q^2)", "(y - x^2) - x*y^2*(y + x^2)"),
        ("R(q)", "R(q^3)", "(y - x^3)*(1 + x*y^3) - 3*x^2*y^2"),
        ("q^(1/2)*f(-q, -q^7)/f(-q^3, -q^5)", "q*f(-q^2, -q^14)/f(-q^6, -q^10)", "x^2*(1 + y) - y*(1 - y)"),
        ("lambda(tau)", "lambda(2*tau)", "x^2*(1 + y)^2 - 4*y*(2 - x)^2"),
        ("1/j(tau)", "1/(j(tau) - 1728)", "y*(1 - 1728*x) - x"),
        ("j(tau)^2", "j(tau)^4 + 1", "x^2 + 1 - y"),
        ("lambda(tau)", "I*lambda(tau + 1)", "y*(x - 1) - I*x"),
    ],
)
def test_published_modular_equations(f, g, expected):
    found = modular_polynomial(f, g)
    assert found.monic() == found.ring(expected).monic()


def test_sympy_input():
    tau = sympy.Symbol("tau")
    assert str(modular_polynomial(sympy.Function("j")(tau), sympy.Function("j")(tau + 1))) == "x - y"


LAMBDA = {"x": "lambda(tau)", "y": "lambda(tau)^2 + 1/(1 + lambda(tau))", "z": "1/(lambda(tau)^2 - 3)"}
PARAMETRISED = [
    (LAMBDA, {"x": "t", "y": "t^2 + 1/(1 + t)", "z": "1/(t^2 - 3)"}),
    # These generate only a subfield.
    (
        {"x": "j(tau)", "y": "lambda(tau)*(1 - lambda(tau))", "z": "(lambda(tau) - 1/2)^6"},
        {"x": "256*(1 - t + t^2)^3/(t^2*(1 - t)^2)", "y": "t*(1 - t)", "z": "(t - 1/2)^6"},
    ),
    ({"x": "R(q)^6", "y": "R(q)^10", "z": "R(q)^14 + R(q)^4"}, {"x": "t^6", "y": "t^10", "z": "t^14 + t^4"}),
    (
        {"x": "(eta1/eta4)^8", "y": "(eta1/eta2)^24", "z": "(eta2/eta4)^24", "w": "j(2*tau)"},
        {"x": "t", "y": "t^2/(t + 16)", "z": "t*(t + 16)", "w": "(t^2 + 16*t + 256)^3/(t*(t + 16))^2"},
    ),
    (
        {"x": "E4(tau)", "y": "E6(tau)", "z": "eta1^12", "w": "theta3^4"},
        {"x": "s^2 + s*t + t^2", "y": "(t - s)*(2*s + t)*(s + 2*t)/2", "z": "s*t*(s + t)/16", "w": "s + t"},
    ),
    (
        {"x": "E4(tau) + 1", "y": "E2(tau)/(E4(tau) - E6(tau))", "z": "E2(tau) + E6(tau)", "w": "E2(tau)^2"},
        {"x": "s + 1", "y": "u/(s - t)", "z": "u + t", "w": "u^2"},
    ),
    (
        {"x": "1/(1 + phi(q)^4)", "y": "phi(q)^4 + psi(q)", "z": "psi(q)^2"},
        {"x": "1/(1 + s)", "y": "s + t", "z": "t^2"},
    ),
    ({"x": "f1 + q", "y": "f1^2*q", "z": "1/(1 - q)"}, {"x": "s + t", "y": "s^2*t", "z": "1/(1 - t)"}),
]


@pytest.mark.parametrize("order", ["degrevlex", "lex"])
@pytest.mark.parametrize(("functions", "parametrisation"), PARAMETRISED)
def test_ideals_equal_singulars_elimination(functions, parametrisation, order):
    fractions = {name: sympy.fraction(sympy.together(sympy.sympify(p))) for name, p in parametrisation.items()}
    graph = [sympy.Symbol(name) * below - above for name, (above, below) in fractions.items()]
    graph.append(sympy.Symbol("v") * sympy.prod(below for _, below in fractions.values()) - 1)
    names, ordering = ",".join(functions), {"degrevlex": "dp", "lex": "lp"}[order]
    script = (
        f"ring R = 0, (v,s,t,u,{names}), dp; ideal J = eliminate(ideal({', '.join(map(str, graph))}), v*s*t*u);"
        f"ring S = 0, ({names}), {ordering}; short = 0; option(redSB); print(string(std(imap(R, J)))); quit;"
    )
    expected = output([peer("Singular"), "-q"], script).strip().split(",")
    ideal = relations(functions, order=order)
    assert {p.monic() for p in ideal.generators} == {ideal.ring(p).monic() for p in expected}


@pytest.mark.parametrize("level", [6, 8, 10, 14, 15])
def test_the_general_method_gives_the_level_ideals(level):
    """At 2τ the functions are no longer those of a level, but they have the same relations."""
    expected = level_ideal(level)
    found = relations({name: f"eta({2 * int(name[3:])}*tau)" for name in expected.variables})
    assert found.generators == expected.generators
    assert relations({name: name for name in expected.variables}).generators == expected.generators


def test_kolbergs_relations():
    ideal = relations(PARTS)
    assert "P0*P4 + P1*P3 - 2*P2^2" in ideal
    assert ideal.hilbert_series().dimension == 3
    lines = corpus_file("eta/dissections.txt").read_text().splitlines()
    sides = [line.split(":")[1].split("=") for line in lines if line.startswith("Kolberg.rel")]
    assert len(sides) == 4
    assert all(f"{left} - ({right})" in ideal for left, right in sides)


@pytest.mark.parametrize(
    ("functions", "dimension"),
    [
        (PARTS, 3),
        ({"g": "G(q)", "h": "H(q)", "q": "q", "x": "f1", "y": "f5"}, 3),
        ({"u": "E2(tau)", "v": "E2(2*tau)", "w": "E2(4*tau)", "x": "E4(tau)"}, 3),
        ({"x": "theta3''(0)", "y": "theta3", "z": "theta4", "w": "E2(tau)"}, 3),
        ({"x": "eta((tau + 1)/2)/eta(tau)", "y": "eta(tau/2)/eta(tau)", "z": "sqrt(2)*eta(2*tau)/eta(tau)"}, 1),
        ({"x": "eta(tau + 1/3)^3/eta9^3", "y": "eta1^3/eta9^3", "z": "j(3*tau)"}, 1),
        ({"x": "(theta2 + theta3)/theta4", "y": "lambda(tau)"}, 1),
        ({"x": "R(q) + 1/R(q)", "y": "R(q^2)", "z": "R(q)^5"}, 1),
        ({"x": "wp(pi/2)", "y": "wp(pi/3)", "z": "E4(tau)"}, 2),
        ({"x": "3", "y": "0", "z": "(theta2^4 + theta4^4)/theta3^4", "w": "j(tau)"}, 1),
    ],
)
def test_the_prover_accepts_every_generator(functions, dimension):
    ideal = relations(functions)
    assert ideal.hilbert_series().dimension == dimension
    for p in ideal.generators:
        assert idealtheta.prove(f"{to_text(read_expression(str(p), functions))} = 0").verdict == "proved"


@pytest.mark.parametrize(
    "functions",
    [["E2(tau)", "E4(tau)", "E6(tau)", "q"], ["f1", "f2"], ["j(tau)"], ["G(q)", "H(q)"], ["eta1", "j(tau)"]],
)
def test_independent_functions_have_no_relation(functions):
    assert relations({f"x{i}": f for i, f in enumerate(functions)}).generators == ()


def test_any_order():
    lex, other = relations(LAMBDA, order="lex"), relations(LAMBDA, order=weighted([1, 5, 2]))
    assert lex == other
    assert [p.monic() for p in other.generators] == list(Ideal(other.ring, lex.generators).groebner_basis())


def test_a_part_of_the_basis_is_never_taken_for_the_whole():
    """Each part is refused, whichever linear forms are tried."""
    functions = read_functions(["j(tau)", "j(tau)^2", "j(tau)^11 + 1/j(tau)"], None)
    curve = ModularCurve([given.value for given in functions])
    coordinates = Coordinates(curve, curve.functions([[0]] * 3))
    basis = curve_ideal(coordinates)
    degrees = [sum(next(iter(relation))) for relation in basis]
    assert len(set(degrees)) > 1
    for degree in range(1, max(degrees)):
        part = [relation for relation, d in zip(basis, degrees, strict=True) if d <= degree]
        assert not any(_is_complete(coordinates, part, degree, seed) for seed in (1, 2, 3))


@pytest.mark.parametrize(
    ("f", "cause"),
    [
        ("H(q)/G(q)", r"q\^\(1/5\) is missing"),
        ("f1^24/f2^24", r"q\^\(-1\) is missing"),
        ("E4(tau)", "weight 4"),
        ("E2(tau)^2/E4(tau)", "E2"),
        ("(theta2^4 + theta4^4)/theta3^4", "constant"),
        ("0", "constant"),
        ("qpoch(q, q^5)", "not modular"),
        ("theta3(z)/theta4(z)", "free variable"),
    ],
)
def test_modeq_names_the_cause(f, cause):
    with pytest.raises(InvalidInputError, match=cause):
        modular_polynomial(f, "j(tau)")


def test_bad_tables_and_limits():
    for table in ({}, ["j(tau)"], {"I": "j(tau)"}, {"not a name": "j(tau)"}):
        with pytest.raises(InvalidInputError):
            relations(table)
    with idealtheta.limits(expanded_size=2000), pytest.raises(LimitError, match="linear system"):
        modular_polynomial("j(tau)", "j(101*tau)")


@pytest.mark.parametrize("order", ["degrevlex", "lex", weighted([1, 5, 2])], ids=str)
def test_the_degree_of_a_curve_does_not_depend_on_the_order(order):
    """On Γ(2) ∩ Γ₀(4), of index 12, j has 12 poles, and no other coordinate has a worse one at any cusp."""
    ideal = relations({"x": "j(tau)", "y": "lambda(tau)", "z": "lambda(2*tau)"}, order=order)
    assert (ideal.dimension(), ideal.degree()) == (1, 12)


@pytest.mark.parametrize(
    ("x", "y"),
    [("j(tau)", "j(1009*tau)"), ("R(q)", "R(q^211)"), ("j(101*tau) + j(tau)", "j(101*tau) - j(tau)")],
)
def test_an_equation_of_too_high_a_degree_is_refused_before_any_system_is_solved(x, y, monkeypatch):
    monkeypatch.setattr("idealtheta.curves.curve_ideals.linear_relations", None)
    with pytest.raises(LimitError, match="linear system"):
        modular_polynomial(x, y)


def test_an_equation_may_have_a_far_lower_degree_than_its_functions():
    x = "(j(tau) + j(31*tau))"
    assert str(modular_polynomial(x, f"{x}^2 + 1")) == "x^2 - y + 1"
