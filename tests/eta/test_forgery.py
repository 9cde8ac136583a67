"""No file, however it was made, leads to a false relation, a false "complete" or a wrong verdict."""

import gzip
import json
from functools import cache
from pathlib import Path

import pytest
from support import forget_levels

from idealtheta import check, level_ideal, prove
from idealtheta.cli import main
from idealtheta.eta import storage
from idealtheta.eta.engine import compute_basis
from idealtheta.eta.storage import Checkpoint

LEVEL = 39  # quick, and not shipped
QUARTIC = "eta2^24 = eta1^16*eta4^8 + 16*eta1^8*eta4^16"


@pytest.fixture(autouse=True)
def as_in_a_new_process():
    forget_levels()
    yield
    forget_levels()


@cache
def true_basis():
    return compute_basis(LEVEL).basis


def doubled_last_term(element):
    *terms, (exponents, c) = element.items()
    return dict([*terms, (exponents, 2 * c)])


def times_eta1(element):
    return {(exponents[0] + 1, *exponents[1:]): c for exponents, c in element.items()}


def as_text(element):
    terms = [(c, zip((1, 3, 13, 39), exponents, strict=True)) for exponents, c in element.items()]
    return " + ".join(f"({c})*" + "*".join(f"eta{d}^{e}" for d, e in powers) for c, powers in terms) + " = 0"


FORGERIES = {
    "empty": lambda basis: [],
    "first element missing": lambda basis: basis[1:],
    "middle element missing": lambda basis: basis[:20] + basis[21:],
    "last element missing": lambda basis: basis[:-1],
    "wrong coefficient": lambda basis: [doubled_last_term(basis[0]), *basis[1:]],
    "false binomial": lambda basis: [{(0, 1, 1, 0): 1, (1, 0, 0, 1): -1}],
    "one": lambda basis: [{(0, 0, 0, 0): 1}],
    "zero": lambda basis: [{(1, 0, 0, 0): 0}, *basis],
    "monomials": lambda basis: [{next(iter(element)): 1} for element in basis[1:]],
    "inhomogeneous": lambda basis: [{**basis[0], (0, 0, 0, 0): 1}, *basis[1:]],
    "terms out of order": lambda basis: [dict(reversed(basis[0].items())), *basis[1:]],
    "elements out of order": lambda basis: basis[::-1],
    "not minimal": lambda basis: [*basis, times_eta1(basis[0])],
    "not primitive": lambda basis: [{r: 2 * c for r, c in element.items()} for element in basis],
    "vast exponent": lambda basis: [*basis, {(1 << 16, 0, 0, 0): 1, (0, 0, 0, 1 << 16): -1}],
}


@pytest.mark.parametrize("name", FORGERIES)
@pytest.mark.parametrize("unfinished", [False, True])
def test_a_forged_file_is_replaced(name, unfinished):
    forged = FORGERIES[name](true_basis())
    if unfinished:
        storage.store_checkpoint(LEVEL, None, Checkpoint(24, forged))
    else:
        storage.store_basis(LEVEL, forged)
    assert level_ideal(LEVEL).complete
    assert storage.encode(LEVEL, storage.stored_basis(LEVEL)) == storage.encode(LEVEL, true_basis())


@pytest.mark.parametrize("name", FORGERIES)
def test_a_forged_file_changes_no_verdict(name):
    first = true_basis()[0]
    for element, expected in ((first, "proved"), (doubled_last_term(first), "disproved")):
        storage.store_basis(LEVEL, FORGERIES[name](true_basis()))
        forget_levels()
        verdict = prove(as_text(element), generators="ideal")
        assert verdict.verdict == expected
        assert not verdict or check(verdict.certificate()).valid


@pytest.mark.parametrize("name", ["empty", "last element missing", "wrong coefficient"])
def test_a_part_of_a_forged_file_is_true_and_not_complete(name):
    storage.store_basis(LEVEL, FORGERIES[name](true_basis()))
    ideal = level_ideal(LEVEL, max_degree=12)
    assert not ideal.complete
    assert ideal.generators == level_ideal(LEVEL, fresh=True, max_degree=12).generators


def test_a_forged_shipped_file_is_not_believed(tmp_path, monkeypatch):
    monkeypatch.setattr(storage, "SHIPPED", str(tmp_path))
    forged = [{(0, 24, 0): 1, (16, 0, 8): -1, (8, 0, 16): -15}]
    Path(storage.shipped_path(4)).write_bytes(gzip.compress(storage.encode(4, forged)))
    assert list(map(str, level_ideal(4).generators)) == ["eta2^24 - eta1^16*eta4^8 - 16*eta1^8*eta4^16"]
    assert prove(QUARTIC.replace("+ 16", "+ 15")).verdict == "disproved"
    assert prove(QUARTIC).methods == ["level ideal"]


NAMED = ["a=eta1", "b=eta3", "c=eta13", "d=eta39"]


@pytest.mark.parametrize("arguments", [NAMED, ["--level", "39"]])
def test_relations_does_not_repeat_a_forgery(arguments, capsys):
    storage.store_basis(LEVEL, [])
    assert main(["relations", *arguments, "--json"]) == 0
    assert len(json.loads(capsys.readouterr().out)["generators"]) == len(true_basis())


@pytest.mark.parametrize("arguments", [NAMED, ["--level", "39"], ["a=eta1", "b=eta2", "c=eta4"]])
def test_fresh_reads_no_file(arguments, monkeypatch):
    def open_for_writing(path, mode):
        assert "r" not in mode
        return open(path, mode)

    monkeypatch.setattr(storage, "open", open_for_writing, raising=False)
    assert main(["relations", *arguments, "--fresh"]) == 0


def test_reduce_does_not_repeat_a_forgery(capsys):
    storage.store_basis(LEVEL, FORGERIES["false binomial"](None))
    assert main(["reduce", "--level", "39", "eta3*eta13"]) == 0
    assert "eta1*" not in capsys.readouterr().out
