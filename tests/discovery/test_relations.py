"""Relations among listed expressions."""

import random
from fractions import Fraction
from itertools import combinations

import pytest
import sympy
from flint import fmpz_mat

from idealtheta import InvalidInputError, LimitError, discover, prove
from idealtheta.discovery import circuits, relations
from idealtheta.fields.cyclotomic import root_of_unity
from idealtheta.linalg.sparse import Span, combined, kernel
from idealtheta.proof.outcome import Outcome

LINEAR = {
    "Jacobi": (["theta2^4", "theta3^4", "theta4^4", "E4(tau)"], 1),
    "weight 12 has dimension 2": (["E4(tau)^3", "E6(tau)^2", "eta(tau)^24", "j(tau)*eta(tau)^24"], 2),
    "second order, two variables": (
        [
            *(f"theta{j}(x+y)*theta{j}(x-y)*theta{j}^2" for j in (2, 3, 4)),
            *(f"theta{j}(x)^2*theta{j}(y)^2" for j in (1, 2, 3, 4)),
        ],
        4,
    ),
    "Landen": (["theta3(z)*theta4(z)/theta4(2*z|2*tau)", "theta4(0|2*tau)", "theta3(0|2*tau)", "1/(wp(z)-wp(w))"], 1),
    "the cube of eta has two classes mod 3": (["eta(tau+1/3)^3", "eta(tau+2/3)^3", "eta(tau)^3", "eta(9*tau)^3"], 2),
    "Ramanujan's 7n + 5": (["sift(1/f1, 7, 5)", "f7^3/f1^4", "q*f7^7/f1^8", "1"], 1),
    "Rogers-Ramanujan": (["1/R(q)^5", "R(q)^5", "1", "f1^6/(q*f5^6)"], 1),
    "a sum below the bar": (["1/(theta2^4 + theta4^4)", "1/theta3^4", "1/(theta2^4 - theta4^4)"], 1),
    "near misses": (["1", "f700", "f700^2", "pi", "tau", "z", "exp(I*z)", "exp(2*I*z)"], 0),
    "many waves": ([f"exp({k}*I*z)" for k in range(1, 12)], 0),
}


@pytest.mark.parametrize("name", LINEAR)
def test_the_number_of_linear_relations(name):
    expressions, dimension = LINEAR[name]
    found = discover(expressions)
    assert (len(found), found.complete) == (dimension, True)
    assert all(map(prove, found))


def test_a_coefficient_may_be_irrational():
    found = discover(["theta1(pi/5)*theta1(2*pi/5)", "eta(tau)*eta(5*tau)"])
    assert list(found) == ["theta1(pi/5)*theta1(2*pi/5) = sqrt(5)*eta(tau)*eta(5*tau)"]


def test_polynomial_relations_leave_out_multiples():
    found = discover(["sn(u)", "cn(u)", "dn(u)", "lambda(tau)"], degree=4)
    assert list(found) == ["sn(u)^2 + cn(u)^2 = 1", "sn(u)^2*lambda(tau) + dn(u)^2 = 1"]


def test_the_modular_equation_of_degree_two():
    (found,) = discover(["j(tau)", "j(2*tau)"], degree=4)
    assert all(str(c) in found for c in (1488, 162000, 40773375, 8748000000, 157464000000000))
    assert not discover(["j(tau)", "j(2*tau)"], degree=3)


def test_the_nome_is_named_only_where_it_matters():
    expressions = ["theta3", "phi(q)", "eta(tau)", "q^(1/12)*f2"]
    with pytest.raises(InvalidInputError, match="ambiguous"):
        discover(expressions)
    found = discover(expressions, nome="theta")
    assert list(found) == ["theta3 = phi(q)", "eta(tau) = q^(1/12)*f2 where q = exp(pi*I*tau)"]


def test_an_undecided_candidate_is_not_printed(monkeypatch):
    monkeypatch.setattr(relations, "judged", lambda statement: ("", Outcome("undecided", "too hard")))
    found = discover(["theta2^4", "theta3^4", "theta4^4"])
    assert (list(found), found.complete) == ([], False)
    assert "NOT COMPLETE" in str(found) and "too hard" in found.reason


def sparsest_sizes(rows):
    """The sizes in a sparsest basis of the relations, by trying every subset."""
    span, sizes = Span(), []
    for size in range(1, len(rows) + 1):
        for subset in combinations(range(len(rows)), size):
            null, nullity = fmpz_mat([rows[i] for i in subset]).transpose().nullspace()
            if nullity == 1 and span.add({i: int(null[k, 0]) for k, i in enumerate(subset) if null[k, 0]}):
                sizes.append(size)
    return sizes


@pytest.mark.parametrize("most", [2000, 40])
@pytest.mark.parametrize("seed", range(8))
def test_the_basis_is_the_sparsest(seed, most, monkeypatch):
    monkeypatch.setattr(circuits, "_MOST_CHOICES", most)
    rng = random.Random(seed)
    rows = [[rng.choice([0, 0, 1, -1, 2]) for _ in range(5)] for _ in range(10)]
    span = Span()
    basis = kernel([{k: x for k, x in enumerate(row) if x} for row in rows])
    assert [len(r) for r in circuits.sparse_relations(basis, span) if span.add(r)] == sparsest_sizes(rows)


@pytest.mark.parametrize("seed", range(4))
def test_kernels_over_a_cyclotomic_field(seed):
    rng = random.Random(seed)

    def number():
        return root_of_unity(Fraction(rng.randrange(12), 12)) * rng.randint(1, 3)

    vectors = [{k: number() for k in range(6)} for _ in range(3)]
    vectors += [combined(vectors[0], number(), vectors[2]), combined({}, number(), vectors[1])]
    found = kernel(vectors)
    assert [sorted(relation) for relation in found] == [[0, 2, 3], [1, 4]]
    for relation in found:
        total = {}
        for i, c in relation.items():
            total = combined(total, c, vectors[i])
        assert not total


def test_sympy_goes_in_and_mathematics_comes_out():
    q = sympy.Symbol("q")
    found = discover([1 + q, (1 + q) ** 2, q + q**2])
    assert len(found) == 1
    assert r"\theta" in discover(["theta2^4", "theta3^4", "theta4^4"])._repr_latex_()


@pytest.mark.parametrize(
    "question",
    [
        {},
        {"expressions": []},
        {"expressions": "theta3"},
        {"expressions": ["f1"], "level": 4},
        {"expressions": ["f1"], "terms": 3},
        {"expressions": ["f1"], "degree": 0},
        {"expressions": ["f1 = f2"]},
        {"expressions": ["1/(theta3^4 - theta2^4 - theta4^4)"]},
    ],
)
def test_bad_questions(question):
    with pytest.raises(InvalidInputError):
        discover(**question)


def test_too_many_monomials():
    with pytest.raises(LimitError):
        discover([f"f{k}" for k in range(1, 20)], degree=12)
