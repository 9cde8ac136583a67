"""Each guard of the checker rejects a certificate that was damaged for it, and no guard is left out."""

import ast
import copy
import inspect
from functools import cache
from pathlib import Path
from types import SimpleNamespace

import pytest
from forgery import in_format_1, restated

from idealtheta import check, checker, limits, prove
from idealtheta.checker import reading, series
from idealtheta.checker.reading import RejectedError
from idealtheta.language.tree import Between, Index, Num, Statement, Sym

CHECKER = Path(checker.__file__).parent
GUARDS = {"demand", "demand_zero", "_expect"}
"""The functions that do nothing but reject; each call of one is a guard of its own."""

ONE = [["1", []]]
Q = {"kind": "q"}
ETA = {"kind": "eta", "scale": "1", "shift": "0"}
E2, E4, E6 = ({"kind": "eisenstein", "order": k, "scale": "1", "shift": "0"} for k in (2, 4, 6))
WP = {"kind": "wp", "order": 0, "alpha": "0", "beta": "0", "form": {"z": "1"}, "scale": "1"}
THETA3 = {"kind": "theta", "order": 0, "alpha": "0", "beta": "0", "form": {"z": "1"}, "scale": "1", "shift": "0"}
EMPTY_SIFT = {"kind": "sift", "order": 5, "alpha": "73/24", "scale": "1", "body": [[0, 1]]}  # no n(3n − 1)/2 is 3 mod 5
LAMBERT = {"kind": "lambert", "order": 0, "alpha": "0", "scale": "1", "name": "4.3 1.1"}
THETA4 = {**THETA3, "beta": "1/2"}
Z, N = {"kind": "symbol", "name": "z"}, {"kind": "index", "name": "n"}


@cache
def proved(identity):
    return prove(identity).certificate()


def blank(**changes):
    """A certificate of z = z, which needs no lemma."""
    return {**proved("z = z"), **changes}


def damaged(identity, path, value):
    """The certificate of an identity with one value changed. The path is its keys and places, with dots between."""
    certificate = container = copy.deepcopy(proved(identity))
    *way, last = (int(key) if key.isdigit() else key for key in path.split("."))
    for key in way:
        container = container[key]
    container[last] = value
    return certificate


def tree(*nodes, **changes):
    """A certificate in which both sides are the last of these nodes."""
    return blank(tree={**blank()["tree"], "nodes": list(nodes), "sides": [len(nodes) - 1] * 2, **changes})


def call(name, args, order=0):
    return {"kind": "call", "name": name, "args": args, "order": order}


def between(index):
    return {"kind": "between", "index": index, "first": None, "last": None}


def old(text):
    return in_format_1(blank(), text)


def term(*powers, coefficient="1"):
    """A term from pairs (place of an atom, exponent)."""
    return [coefficient, [list(power) for power in powers]]


def lemma(method, atoms, polynomial, **details):
    return blank(atoms=atoms, lemmas=[{"method": method, "polynomial": polynomial, **details}])


def combination(atoms, polynomial, summands=()):
    return lemma("combination", atoms, polynomial, summands=list(summands))


def in_module(atoms, denominator):
    return lemma("module-basis", atoms, ONE, denominator=denominator, summands=[])


def valence(atoms, polynomial, **changes):
    """By default, the data of a form of weight 4 on the whole modular group."""
    details = {"scale": "1", "level": 1, "diagonals": [], "weight": "4", "bound": "1/3", "lowered": None}
    return lemma("valence", atoms, polynomial, **details | changes)


def in_theta_ring(atoms, polynomial, **changes):
    details = {"variable": "z", "slope": "1", "scale": "1", "rules": [], "summands": []}
    return lemma("theta-ideal", atoms, polynomial, **details | changes)


def with_rule(atom):
    return in_theta_ring([atom], [term((0, 1))], rules=[{"atom": 0, "value": ONE}])


def zeros(atoms=(THETA3,), polynomial=None, **changes):
    """By default, the claim that θ₃(z) is zero, with the true number of its zeros."""
    details = {"variable": "z", "periods": ["1", "1"], "zeros": 1, "lowered": None, "points": []}
    return lemma("zeros", list(atoms), polynomial or [term((0, 1))], **details | changes)


def point(tau="0", real="0", lemmas=()):
    return {"form": {}, "tau": tau, "real": real, "lemmas": list(lemmas)}


def congruence(goal, claim="1 = 0 (mod 2)", atoms=()):
    return {**restated(blank(), claim), "goals": [goal], "atoms": list(atoms)}


def divisibility(**changes):
    """By default, the claim that the prime divides 1, with no argument."""
    empty = {"contents": [], "scale": "1", "moves": [], "lift": 0, "forms": []}
    return {"polynomial": ONE, "exponent": "1", **empty, **changes}


def modulo_2(claim="1 = 0 (mod 2)", atoms=(), divisors=(), **changes):
    prime = {"prime": "2", "divisors": list(divisors), "numerator": divisibility(**changes)}
    return congruence({"modulus": "2", "primes": [prime]}, claim, atoms)


def form(factor=(), power=0):
    """The constant 1, as a modular form."""
    data = {"scale": "1", "level": 1, "diagonals": [], "weight": "0", "bound": "0", "lowered": None}
    return {"power": power, "factor": list(factor), "polynomial": ONE, "valence": data}


def root(*body):
    return {"kind": "root", "order": 2, "body": list(body)}


def reduced_roots(atoms, products=()):
    return lemma("roots", atoms, ONE, products=list(products), lemma=None)


def as_product(product):
    return {"radicand": ONE, "product": product, "lemma": None}


def norm(count):
    """The claim that 1 − √E4 is zero."""
    polynomial, radicand = [term(), term((1, 1), coefficient="-1")], [term((0, 1))]
    return lemma("norm", [E4, root(*radicand)], polynomial, radicand=radicand, count=count, lemma=None)


def other_branch():
    """The claim that E4 + √(E4²) is zero. Its norm is."""
    radicand = [term((0, 2))]
    return lemma("norm", [E4, root(*radicand)], [term((0, 1)), term((1, 1))], radicand=radicand, count=2, lemma=None)


def with_factor(atom, exponent=1):
    return modulo_2(atoms=[atom], forms=[form([[0, exponent]])])


def late_denominator():
    """1/(f_k − 1), whose denominator starts past the reach of the checker's series."""
    k = 16_500
    cleared = [term((1, 1)), term((0, k), coefficient="-1")]
    atoms = [Q, {**ETA, "scale": str(k)}]
    return modulo_2(f"1/(f{k} - 1) = 0 (mod 2)", atoms, [divisibility(polynomial=cleared, exponent="0")])


def negative_exponent():
    atoms = [ETA, {"kind": "symbol", "name": "[eta]"}]
    return in_theta_ring(atoms, [term((0, -1))], rules=[{"atom": 0, "value": [term((1, 1))]}])


def nested_contents():
    place = [atom["kind"] for atom in proved(RAMANUJAN)["atoms"]].index("sift")
    return damaged(RAMANUJAN, CONTENT, {"atom": place, "sturm": {"contents": [None]}})


def half_steps():
    """E4(τ/2)·E4((τ + 1)/2) is a form on Γ₀(2), though its factors step by halves."""
    halves = [{**E4, "scale": "1/2", "shift": shift} for shift in ("0", "1/2")]
    valence = {**form()["valence"], "level": 2, "weight": "8", "bound": "2"}
    polynomial = [["1", [[0, 1], [1, 1]]], ["1", [[2, 2]]]]
    return modulo_2(atoms=[*halves, E4], forms=[{**form(), "polynomial": polynomial, "valence": valence}])


RAMANUJAN = "sift(1/f1, 5, 4) = 0 (mod 5)"
MODULO_25 = "sift(1/f1, 25, 24) = 0 (mod 25)"
OVERPARTITIONS = "sift(f2/f1^2, 2, 1) = 0 (mod 2)"
CONTENT = "goals.0.primes.0.numerator.contents.0"
FROM_ONE = "coeff(phi(q)^4, 2*n) = 0 (mod 24) for n >= 1"
FAMILY = "coeff(f5^5/f1, 5^k*n + 5^k - 1) = 5^k*coeff(f5^5/f1, n) for k >= 0"
GAINING = "coeff(phi(q)^3, 9^k*(3*n + 2)) = 0 (mod 3^k) for k >= 0"
TWO_CASES = "sift(f1, 5, r) = 0 for r in {3, 4}"
FOR_ALL_N = Statement((Num(1), Num(1)), "eta", clauses=(Between(Index("n"), Num(0)),))
MODULO_Z = Statement((Num(1), Num(1)), "eta", Sym("z"))
ZERO_DIVISOR = "1/(theta1' - 2*eta(tau)^3)"
NO_SERIES = "1/sum(z^n*q^(n^3), n, 0, oo)"
SERIES = "sum((6*n + 1)*binomial(2*n, n)^3/256^n, n, 0, oo) = 4/pi"
INVERSION = "hyp2f1(1/12, 5/12, 1, 1728/j(tau))^4 = E4(tau)"

WATSON = "p(25^k*(5*n + 95/24) + 1/24) = 0 (mod 5^(2*k + 1)) for k >= 0"
CHAN = "coeff(1/(f1*f2), 9^k*(3*n + 15/8) + 1/8) = 0 (mod 3^(2*k + 1)) for k >= 0"  # its bounds have a head


def in_tower(path, value, family=WATSON):
    return lambda: damaged(family, f"relations.0.proof.{path}", value)


def with_empty_rows():
    """No computed row stands against a gain that is far too large."""
    certificate = in_tower("tower.stages.1.images.0", [[]] * 5)()
    certificate["relations"][0]["proof"]["induction"]["gain"] = 100
    return certificate


def with_one_stage():
    stages = proved(WATSON)["relations"][0]["proof"]["tower"]["stages"]
    return in_tower("tower.stages", stages[:1])()


CASES = [
    # Inductions by Watson's method.
    ("expected a whole number", in_tower("tower.lowest", "0")),
    ("no eta function at 0", in_tower("tower.hauptmodul.0.0", 0)),
    ("the Hauptmodul has fractional", in_tower("tower.hauptmodul.0.1", -5)),
    ("the wrong degree", in_tower("tower.equation", [])),
    ("that of a generator itself", in_tower("tower.lowest", 1)),
    ("the stages do not repeat", with_one_stage),
    ("the constant term is among", in_tower("tower.constant", "1")),
    ("a term has no generator", in_tower("tower.start.0.0", 1)),
    ("a generator has fractional", in_tower("tower.stages.0.generators.0", [])),
    ("the images of some generators", in_tower("tower.stages.0.images.0", [])),
    ("a power of t is too low", in_tower("tower.start.0.1", -1)),
    ("a negative power of t", in_tower("tower.stages.0.images.0.4", [[0, -1, "1"]])),
    ("do not rise fast enough", in_tower("induction.fall", "5/2")),
    ("breaks the slopes", in_tower("induction.rise", "3")),
    ("do not repeat with the stages", in_tower("induction.period", 1)),
    ("too few rows", in_tower("induction.rows", 4)),
    ("not of the head", in_tower("induction.head", 1)),
    ("the first series breaks", in_tower("induction.bounds.0.intercept", "2")),
    ("a computed row breaks", in_tower("induction.gain", 3)),
    ("the first series breaks", in_tower("induction.bounds.0.basis.0.0.2", "9", CHAN)),
    ("is dependent", in_tower("induction.bounds.0.basis.0", [], CHAN)),
    ("not computed may break", with_empty_rows),
    ("do not grow as the modulus", in_tower("induction.gain", 1)),
    ("before the bounds repeat", lambda: restated(proved(WATSON), WATSON.replace("5*n + 95/24", "n + 23/24"))),
    ("the induction needs", in_tower("tower.start.0.2", "25")),
    ("the record of a separation bound", lambda: damaged("j(I) = 1728", "goals.0.method", "valence")),
    ("what is no number", lambda: restated(proved("j(I) = 1728"), "j(tau) = 1728")),
    ("not below its separation bound", lambda: restated(proved("j(I) = 1728"), "j(I) = 1729")),
    # The file and its keys.
    ("cannot read it", lambda: CHECKER),
    ("not JSON", lambda: "{"),
    ("no idealtheta certificate", lambda: blank(format="another")),
    ("format version", lambda: blank(version=True)),
    ("expected an object with", lambda: blank(remark="")),
    ("expected a string", lambda: blank(label=1)),
    ("expected a list", lambda: blank(goals=[])),
    ("the nome is neither", lambda: blank(nome="q")),
    # The statement as a tree.
    ("not that of its tree", lambda: blank(statement="z = z + 0")),
    ("a node is of no known kind", lambda: tree({"kind": "integral"})),
    ("no plain name", lambda: tree({**Z, "name": "[t2]"})),
    ("q is a constant", lambda: tree({**N, "name": "q"})),
    ("j is not declared", lambda: tree({**Z, "name": "j"})),
    ("no function of that name", lambda: tree(Z, call("theta5", [0]))),
    ("wrong number of arguments", lambda: tree(Z, call("eta", [0, 0]))),
    ("eta takes no primes", lambda: tree(Z, call("eta", [0], 1))),
    ("f_k is not a positive integer", lambda: tree({"kind": "number", "value": "1/2"}, call("euler", [0]))),
    ("a node is used before", lambda: tree(call("exp", [0]))),
    ("fewer than two parts", lambda: tree(Z, {"kind": "add", "terms": [0]})),
    ("tau, q or a variable", lambda: tree({**Z, "name": "pi"}, {"kind": "derivative", "body": 0, "variable": 0})),
    ("a node is never used", lambda: tree(Z, Z)),
    ("the index n is not bound", lambda: tree(N, {"kind": "sum", "term": 0, "index": "n", "first": 0, "last": None})),
    ("both an index and a variable", lambda: tree(Z, clauses=[between("z")])),
    ("a clause is of no known kind", lambda: tree(Z, clauses=[None])),
    ("two clauses bind n", lambda: tree(N, clauses=[between("n"), between("n")])),
    ("a clause has no values", lambda: tree(N, clauses=[{"kind": "among", "index": "n", "values": []}])),
    ("alphabetical order", lambda: tree(Z, variables=["z", "z"])),
    ("fewer than two sides", lambda: {**tree(Z, sides=[0]), "goals": []}),
    # The statement in format 1.
    ("names another nome", lambda: old("z = z where q = exp(pi*I*tau)")),
    ("x for q", lambda: old("f(x) = f(x)")),
    *(
        ("notation of format 1, near", lambda text=text: old(text))
        for text in ("z = ", "z", "z^1 = z", "e^z = z", "(z = z", "i = z", "eta'(tau) = z", "wp'z = z", "wp(z, z) = z")
    ),
    ("notation of format 1, near", lambda: old("theta3(z, tau) = z")),
    ("notation of format 1, near", lambda: old("theta3(q) = z")),
    # The goals.
    ("not one about their coefficients", lambda: restated(blank(), FOR_ALL_N)),
    ("the modulus is not a positive integer", lambda: restated(blank(), MODULO_Z)),
    ("the statement is not what its lemma", lambda: restated(blank(), "z = 1")),
    ("a denominator is not shown", lambda: restated(blank(), f"{ZERO_DIVISOR} = {ZERO_DIVISOR}")),
    ("not shown to have whole powers", lambda: restated(blank(), "0*sift(q^(1/2)*(f1 + f2), 2, 0) = 0")),
    ("a function that has none", lambda: restated(blank(), f"{NO_SERIES} = {NO_SERIES}")),
    ("a lemma is never used", lambda: combination([], [])),
    ("a lemma is used before", lambda: blank(goals=[0])),
    ("a whole number that is not negative", lambda: blank(goals=[-1])),
    # Atoms and polynomials.
    ("an atom is of no known kind", lambda: blank(atoms=[{"kind": "zeta"}])),
    ("expected a rational number", lambda: blank(atoms=[{**ETA, "shift": "0.5"}])),
    ("a parameter is too long", lambda: blank(atoms=[{**ETA, "shift": "9" * 60}])),
    ("expected a positive number", lambda: blank(atoms=[{**ETA, "scale": "0"}])),
    ("expected a linear form", lambda: blank(atoms=[{**THETA3, "form": []}])),
    ("not in canonical form", lambda: blank(atoms=[{**THETA3, "alpha": "1/2", "beta": "1/2", "form": {}}])),
    ("start with its numerator", lambda: blank(atoms=[{"kind": "opaque", "order": 2, "alpha": "0", "body": []}])),
    ("an atom is used before", lambda: combination([], [term((0, 1))])),
    ("repeats an atom", lambda: combination([ETA], [term((0, 1), (0, 2))])),
    ("an exponent is not whole", lambda: combination([ETA], [term((0, "1/2"))])),
    ("divides by a function that may be zero", lambda: combination([WP], [term((0, -1))])),
    # Lemmas that rest on others alone.
    ("lemma 0: its method is not known", lambda: lemma("induction", [], ONE)),
    ("no such rule", lambda: lemma("rewrite", [], ONE, rule="simplify", lemma=None)),
    ("the rewritten polynomial is not", lambda: lemma("rewrite", [], ONE, rule="products", lemma=None)),
    ("the cofactors do not multiply out", lambda: combination([], ONE)),
    ("the multiples of the relations do not add up", lambda: in_module([], [])),
    ("the denominator is not a holomorphic form", lambda: in_module([E4], [[0, -1]])),
    ("a factor of the denominator shows no term", lambda: in_module([ETA, EMPTY_SIFT], [[1, 1]])),
    # The valence formula.
    ("a coefficient below the bound", lambda: valence([E4], [term((0, 1))])),
    ("the group is not", lambda: valence([E4], [term((0, 1))], level=4, diagonals=[2])),
    ("not a holomorphic form", lambda: valence([E4], [term((0, -1))])),
    ("another weight", lambda: valence([E4, E6], [term((0, 1)), term((1, 1))])),
    ("do not share a multiplier", lambda: valence([E4, ETA], [term((0, 1)), term((1, 8))])),
    ("the bound is 1/3, not -1", lambda: valence([E4], [term((0, 1))], bound="-1")),
    ("the derivative in E2", lambda: valence([E2, E4], [term((0, 2)), term((1, 1), coefficient="-1")])),
    # The theta ideal.
    ("of another ring", lambda: with_rule({**ETA, "scale": "2"})),
    ("outside the theta ring", lambda: with_rule({**THETA3, "beta": "1/3"})),
    ("a rule is not the right one", lambda: with_rule(ETA)),
    ("the ring's own symbols", lambda: in_theta_ring([{**Z, "name": "[t2]"}], [term((0, 1))])),
    ("an exponent is negative", negative_exponent),
    (
        "a generator is not",
        lambda: in_theta_ring([], ONE, summands=[{"cofactor": ONE, "generator": ONE, "lemma": None}]),
    ),
    ("the cofactors do not multiply out", lambda: in_theta_ring([], ONE)),
    # Counting zeros.
    ("not an entire theta function", lambda: zeros([WP])),
    ("does not take a factor to itself", lambda: zeros(periods=["1/2", "1"])),
    ("do not share their quasi-periodicity", lambda: zeros([THETA3, THETA4], [term((0, 1)), term((1, 1))])),
    ("the number of zeros is 1, not 0", lambda: zeros(zeros=0)),
    ("the lowered form is not", lambda: zeros([{**THETA3, "order": 1}])),
    ("the points are not distinct", lambda: zeros(points=[point(), point(real="1")])),
    ("a derivative of order 1", lambda: zeros(points=[point("1/2", "1/2", [None, None])])),
    ("more than 1 zeros are needed", lambda: zeros(points=[point("1/2", "1/2", [None])])),
    # Congruences.
    ("another kind of goal", lambda: congruence(None)),
    ("expected a whole number", lambda: congruence({"modulus": "1/2", "primes": []})),
    ("another modulus", lambda: congruence({"modulus": "1", "primes": []})),
    ("not series in q", lambda: congruence({"modulus": "2", "primes": []}, Statement((Sym("z"), Num(0)), "eta", 2))),
    ("the statement is not what its lemma", lambda: congruence({"modulus": "2", "equal": None})),
    ("a prime of the modulus is left out", lambda: congruence({"modulus": "2", "primes": []})),
    ("no prime of the modulus", lambda: damaged(RAMANUJAN, "goals.0.primes.0.prime", "7")),
    ("must be divisible by 2^1", lambda: modulo_2(exponent="0")),
    ("about another series", lambda: modulo_2(polynomial=[])),
    ("not seen to be rational", lambda: modulo_2("I = 0 (mod 2)", polynomial=[[[["1/4", "1"]], []]])),
    ("the forms do not add up", modulo_2),
    ("a coefficient is not divisible", lambda: modulo_2(forms=[form()])),
    ("no such power", lambda: modulo_2(forms=[form(power=1)])),
    ("a factor is no q-series", lambda: with_factor(Z)),
    ("the inverse of a factor", lambda: with_factor(E4, -1)),
    ("a theta series is not rational", lambda: with_factor({**THETA3, "beta": "1/3", "form": {}})),
    ("a Lambert series is no rational", lambda: with_factor({**LAMBERT, "name": "5.2 1.1"})),
    ("W is never used", lambda: modulo_2(scale="2")),
    ("a move is never used", lambda: modulo_2(atoms=[ETA], moves=[[[[0, 1]], "1"]])),
    ("lifted by another power", lambda: modulo_2(lift=2)),
    ("no E2 to lift", lambda: modulo_2(lift=1)),
    ("expected an object", lambda: modulo_2(contents=[None])),
    ("not that of a dissection", lambda: modulo_2(atoms=[ETA], contents=[{"atom": 0, "orbit": {}}])),
    ("contents are nested", nested_contents),
    ("the orbit check does not apply", lambda: damaged(RAMANUJAN, f"{CONTENT}.orbit.level", 0)),
    ("the level 1 is not admissible", lambda: damaged(RAMANUJAN, f"{CONTENT}.orbit.level", 1)),
    ("the orbit is [4]", lambda: damaged(RAMANUJAN, f"{CONTENT}.orbit.residues", [])),
    ("the last index to check", lambda: damaged(RAMANUJAN, f"{CONTENT}.orbit.last", "-1")),
    ("a coefficient is not divisible", lambda: damaged(RAMANUJAN, f"{CONTENT}.orbit.exponent", "2")),
    ("not congruent to 1", lambda: damaged(MODULO_25, f"{CONTENT}.orbit.frobenius", [["1", "1"]])),
    ("nothing is left under", lambda: damaged(OVERPARTITIONS, f"{CONTENT}.orbit.frobenius", [["1", "1"]])),
    ("not that of a term left", lambda: modulo_2(atoms=[ETA], bodies=[{"atom": 0, "frobenius": []}])),
    ("do not step by whole numbers", half_steps),
    ("no integral inverse", lambda: damaged("1/E4(tau) = 1 (mod 5)", "goals.0.primes.0.divisors.0.exponent", "-1")),
    ("the first coefficient of a denominator", late_denominator),
    ("a number under a root", lambda: blank(atoms=[root(term(coefficient="-3"))])),
    ("a radicand does not start with", lambda: blank(atoms=[E4, root(term((0, 1), coefficient="-1"))])),
    ("more than an eta quotient", lambda: reduced_roots([E4], [as_product([[0, 1]])])),
    ("a radicand less its product", lambda: reduced_roots([ETA], [as_product([[0, 1]])])),
    ("with its roots reduced", lambda: reduced_roots([])),
    ("not so many conjugates", lambda: norm(3)),
    ("the norm is not", lambda: norm(2)),
    ("another branch", other_branch),
    # Hypergeometric series.
    ("three small integers", lambda: damaged(SERIES, "series.0.point", [4, 0, "3"])),
    ("not in the upper half plane", lambda: damaged(SERIES, "series.0.point", [4, 0, -3])),
    ("not shown to lie on the sheet", lambda: damaged(SERIES, "series.0.point", [12, 0, 1])),
    ("not shown to converge", lambda: damaged(SERIES, "series.0.point", [4, 2, 1])),
    ("start with different terms", lambda: damaged(INVERSION, "series.0.closed_form", proved("q = q")["tree"])),
    ("a premise is not what", lambda: damaged(SERIES, "series.0.point", [4, 0, 7])),
    ("a premise is not what a series", lambda: damaged(INVERSION, "series.0.closed_form", proved("f1 = f1")["tree"])),
    ("what is left once the series", lambda: restated(proved(SERIES), SERIES.replace("4/pi", "5/pi"))),
    # Statements about coefficients.
    ("expected a whole number", lambda: damaged(FROM_ONE, "relations.0.proof.head", [["0", "1"]])),
    ("the head reaches the first n", lambda: restated(proved(FROM_ONE), FROM_ONE.replace(">= 1", ">= 0"))),
    ("what the generating functions need", lambda: restated(proved(FROM_ONE), FROM_ONE.replace("24", "48"))),
    ("expected true or false", lambda: damaged(FAMILY, "relations.0.proof.recurrences.0.exact", 1)),
    ("needs exact recurrences", lambda: damaged(FAMILY, "relations.0.proof.recurrences.0.exact", False)),
    ("does not prove a relation of this kind", lambda: damaged(FAMILY, "relations.0.method", "generating functions")),
    ("no modulus whose powers", lambda: restated(proved(GAINING), GAINING.replace(" (mod 3^k)", ""))),
    ("does not gain the powers of 3", lambda: restated(proved(GAINING), GAINING.replace("3^k)", "9^k)"))),
    ("are not finite", lambda: restated(proved(TWO_CASES), "sift(f1, 5, 3) = 0 for r >= 0")),
    ("says for its values", lambda: restated(proved(TWO_CASES), TWO_CASES.replace("4}", "2}"))),
]


def guard_sites():
    """(file, first line, last line) of each call of one of `GUARDS`, and of each `raise RejectedError`."""
    for path in sorted(CHECKER.rglob("*.py")):
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
            name = getattr(node.func, "id", getattr(node.func, "attr", "")) if isinstance(node, ast.Call) else ""
            if name in {*GUARDS, "RejectedError"}:
                yield str(path), node.lineno, node.end_lineno


@pytest.fixture
def fired(monkeypatch):
    """The (file, line) of each guard that has rejected a certificate since the test began."""
    lines = set()

    def note(error, complaint):
        error.args = (complaint,)
        frame = inspect.currentframe().f_back
        lines.add((frame.f_code.co_filename, frame.f_lineno))
        while frame.f_code.co_name in GUARDS:
            frame = frame.f_back
            lines.add((frame.f_code.co_filename, frame.f_lineno))

    monkeypatch.setattr(RejectedError, "__init__", note)
    return lines


def check_a_large_file():
    with limits(expanded_size=1):
        return check(Path(__file__))


def test_the_blank_certificate_is_valid():
    assert check(blank()) and check(old("z = z")) and check(tree(Z))


@pytest.mark.parametrize(("complaint", "certificate"), CASES, ids=[complaint for complaint, _ in CASES])
def test_the_damage_is_named(complaint, certificate):
    result = check(certificate())
    assert not result.valid
    assert complaint in result.reason


def test_a_large_file_is_not_read():
    assert "too large" in check_a_large_file().reason


def test_every_guard_is_fired(fired):
    sites = list(guard_sites())
    assert len(set(sites)) == len(sites) > 100, "each guard has lines of its own"
    for _, certificate in CASES:
        check(certificate())
    check_a_large_file()
    silent = [
        f"{Path(file).name}:{first}"
        for file, first, last in sites
        if not any((file, line) in fired for line in range(first, last + 1))
    ]
    assert silent == []


@pytest.mark.parametrize("dispatch", [reading._is_canonical, reading._may_be_zero, series.PlainExpander(1)._atom])
def test_an_unknown_kind_of_atom_passes_for_no_other(dispatch):
    with pytest.raises(TypeError, match="of the kind new"):
        dispatch(SimpleNamespace(kind="new", is_series=True, form=(), valuation=0, order=0, scale=1, shift=0))
