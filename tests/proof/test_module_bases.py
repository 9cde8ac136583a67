"""Products, forms and dissections are decided by a normal form in a module basis, and their false neighbours are not."""

import pickle
from concurrent.futures import ThreadPoolExecutor

import pytest
from forgery import restated

from idealtheta import check, limits, prove
from idealtheta.fields.lifting import large_prime
from idealtheta.language import read_statement
from idealtheta.language.tree import difference
from idealtheta.modular.valence import Part, split
from idealtheta.proof.decide import translated
from idealtheta.proof.methods import module_basis
from idealtheta.samba import graded
from idealtheta.samba.generators import Generators

# Each true identity, with the change that makes it false.
PAIRS = [
    ("sift(1/f1, 7, 5) = 7*f7^3/f1^4 + 49*q*f7^7/f1^8", "49", "48"),  # Ramanujan
    ("q^(2/5)*R(q)^3*sift(f1, 5, 3) + sift(f1, 5, 1) = -f5", "5, 3", "5, 2"),  # no pentagonal number is 3 modulo 5
    ("sift(f1, 5, 1)*f5 = -f5^2", "= -", "= "),
    ("G(q^11)*H(q) - q^2*G(q)*H(q^11) = 1", "- q^2", "+ q^2"),  # Rogers
    ("1/R(q)^5 - 11 - R(q)^5 = (eta(tau)/eta(5*tau))^6", "11", "12"),
    ("a(q)^3 = b(q)^3 + c(q)^3", "+", "-"),  # the Borweins
    ("a(q)^30 = (b(q)^3 + c(q)^3)^10", "(b(q)^3 + c(q)^3)^10", "(b(q)^3 + c(q)^3)^10 + b(q)^3*c(q)^27"),
    ("j(tau) = (eta1^24 + 256*eta2^24)^3/(eta1^48*eta2^24)", "256", "255"),
    ("3*phi(q)^4 = 4*E2(4*tau) - E2(tau)", "3*phi(q)^4 = 4*", "4*phi(q)^4 = 5*"),  # Jacobi's four squares
    ("eta(tau + 1/3)*eta(tau - 1/3) = eta(3*tau)^4/(eta(tau)*eta(9*tau))", "= ", "= exp(2*pi*I/3)*"),
    ("E4(tau/3) + E4((tau + 1)/3) + E4((tau + 2)/3) + 81*E4(3*tau) = 84*E4(tau)", "81*E4(3*tau) = 84", "E4(3*tau) = 4"),
    (  # Kolberg
        "sift(1/f1, 5, 0)*sift(1/f1, 5, 4) + sift(1/f1, 5, 1)*sift(1/f1, 5, 3) = 2*sift(1/f1, 5, 2)^2",
        "= 2*",
        "= 3*",
    ),
]
ROGERS = PAIRS[3][0]


@pytest.fixture
def no_rings():
    module_basis._ring.cache_clear()
    yield
    module_basis._ring.cache_clear()


def generators_of(identity):
    statement = read_statement(identity)
    ((_, part),) = split(translated(difference(*statement.sides), statement.nome).numerator)
    return module_basis._presented(part).generators


@pytest.mark.parametrize(("identity", "old", "new"), PAIRS)
def test_an_identity_is_proved_and_its_neighbour_disproved(identity, old, new):
    verdict, neighbour = prove(identity, generators="ideal"), identity.replace(old, new)
    assert verdict.verdict == "proved"
    assert "module basis" in verdict.methods and "valence" not in verdict.methods
    assert "module basis" in verdict.reason and "valence" not in verdict.reason
    assert check(verdict.certificate())
    assert not check(restated(verdict.certificate(), neighbour))
    for format in ("text", "latex"):
        assert "module basis" in " ".join(verdict.explain(format).split())
    for generators in ("auto", "ideal"):
        refuted = prove(neighbour, generators=generators, suggest=False)
        assert refuted.verdict == "disproved" and refuted.witness is not None


def test_a_near_miss_is_disproved():
    """Both sides agree up to q^200, far past the series from which any small table is found."""
    assert prove("a(q)^3 = b(q)^3 + c(q)^3 + c(q)^603/b(q)^600", suggest=False).verdict == "disproved"


def test_a_proof_can_be_pickled():
    assert check(pickle.loads(pickle.dumps(prove(ROGERS))).certificate())


def test_the_ring_depends_on_neither_coefficients_nor_exponents():
    statements = ["a(q)^3 = b(q)^3 + c(q)^3", "a(q)^6 = 5*b(q)^6 - 7*a(q)^3*c(q)^3", "a(q)^9*c(q)^3 = b(q)^12"]
    assert len(set(map(generators_of, statements))) == 1


def test_a_known_ring_expands_nothing(no_rings, monkeypatch):
    assert prove("a(q)^12 = (b(q)^3 + c(q)^3)^4")
    monkeypatch.setattr(Part, "vanishes_to_its_bound", None)
    monkeypatch.setattr(graded, "expand_monomial", None)
    assert prove("(a(q)^3 - b(q)^3)^2 = c(q)^6").methods == ["module basis", "rewriting"]


def test_the_relation_certified_is_the_rings_and_not_the_statement():
    lemmas = prove(PAIRS[6][0]).certificate()["lemmas"]
    assert [len(lemma["polynomial"]) for lemma in lemmas if lemma["method"] == "valence"] == [3]


def test_series_that_are_too_short_prove_nothing_false(no_rings, monkeypatch):
    monkeypatch.setattr(Generators, "length", lambda self, degree: 1)
    for identity, old, new in PAIRS[:6]:
        assert check(prove(identity).certificate())
        assert prove(identity.replace(old, new), suggest=False).verdict == "disproved"


def test_an_unlucky_prime_is_replaced(no_rings, monkeypatch):
    """Modulo 7, Ramanujan's dissection is zero."""
    monkeypatch.setattr(graded, "large_prime", lambda n, k: large_prime(n, k) if k else 7)
    assert check(prove(PAIRS[0][0]).certificate())
    assert prove(PAIRS[0][0].replace("49*", "98*"), suggest=False).verdict == "disproved"


def test_the_method_does_not_depend_on_what_ran_before(no_rings):
    large = "a(q)^300 = (b(q)^3 + c(q)^3)^100"
    assert prove(large).methods == ["rewriting", "valence"]
    assert prove(large, generators="ideal").methods == ["module basis", "rewriting"]
    assert prove(large).methods == ["rewriting", "valence"]


def test_a_ring_past_the_limit_is_undecided_without_the_valence_bound():
    with limits(expanded_size=1000):
        verdict = prove(PAIRS[10][0], generators="ideal")
    assert verdict.verdict == "undecided" and "size of the module basis" in verdict.reason


def test_threads_share_a_ring(no_rings):
    statements = [f"a(q)^{3 * n} = (b(q)^3 + {c}*c(q)^3)^{n}" for n in range(1, 9) for c in (1, 2)]
    with ThreadPoolExecutor(4) as pool:
        verdicts = [verdict.verdict for verdict in pool.map(lambda s: prove(s, suggest=False), statements)]
    assert verdicts == ["proved", "disproved"] * 8


@pytest.mark.parametrize("text", ["sift(f1, 5, 3) = 0", "f1*sift(f1, 5, 3) = sift(f1^3, 5, 2)"])
def test_a_dissection_that_is_zero_by_itself_is_not_credited_to_a_ring(text):
    """No pentagonal number is 3 modulo 5, and no triangular number is 2 modulo 5."""
    verdict = prove(text)
    assert (verdict.verdict, verdict.methods) == ("proved", ["valence"])
    assert check(verdict.certificate())
    assert prove(text, generators="ideal").verdict == "undecided"
    assert prove(text.replace("5, 3", "5, 2")).verdict == "disproved"
