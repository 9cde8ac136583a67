"""Describes what the package offers, through its public entry points alone.

`record.py` stores these descriptions for a release, and the tests compare the present ones with them.
"""

import dataclasses
import inspect
import io
import json
import os
import re
from contextlib import redirect_stderr, redirect_stdout
from functools import cached_property
from pathlib import Path
from unittest.mock import patch

import idealtheta
from idealtheta.cli import main

HERE = Path(__file__).parent
TRUE, FALSE = "theta3^4 = theta2^4 + theta4^4", "phi(q) - phi(-q) = 2*q*psi(q^8)"
FALSE_AT_A_POINT = "theta1(z)^2 = theta2(z)^2"
X, Y = "(eta(tau)/eta(2*tau))^24", "(eta(2*tau)/eta(tau))^24"
OPERATORS = (
    "add radd sub rsub mul rmul truediv rtruediv pow neg bool len iter getitem contains call le ge lt gt and enter exit"
)
SPECIAL = {f"__{name}__" for name in OPERATORS.split()} | {"_repr_latex_", "_repr_svg_", "_repr_html_"}


def stored(name):
    """The data of the release."""
    return json.loads((HERE / "data" / f"{name}.json").read_text(encoding="utf-8"))


def parameters(function):
    """Each public parameter as "name KIND" or "name KIND default"; None if the signature is a built-in's."""
    try:
        found = inspect.signature(function).parameters.values()
    except ValueError:
        return None
    return [f"{p.name} {p.kind.name}{_default(p.default)}" for p in found if p.name != "self" and p.name[0] != "_"]


def _default(value):
    if value is inspect.Parameter.empty:
        return ""
    return " " + re.sub(r"<.* at 0x\w+>", "<object>", repr(value))


def _is_ours(cls):
    return cls.__module__.startswith("idealtheta")


def members(thing):
    """The public members of a class or an instance: the parameters of a method, and None for anything else."""
    cls = thing if inspect.isclass(thing) else type(thing)
    names = {name for base in cls.__mro__ if _is_ours(base) for name in vars(base)}
    names |= set(getattr(thing, "__dict__", ()))
    if dataclasses.is_dataclass(cls):
        names |= {field.name for field in dataclasses.fields(cls)}
    found = {}
    for name in sorted(name for name in names if not name.startswith("_") or name in SPECIAL):
        member = getattr(cls, name, None)
        is_method = inspect.isroutine(member) and not isinstance(member, cached_property)
        found[name] = parameters(member) if is_method else None
    return found


def describe(thing):
    """The parameters of a function; or those of a class's constructor, with its members and its kinds of error."""
    if inspect.isroutine(thing):
        return {"parameters": parameters(thing), "members": {}, "bases": []}
    cls = thing if inspect.isclass(thing) else type(thing)
    bases = [base.__name__ for base in cls.__mro__[1:] if issubclass(base, Exception) or base is tuple]
    if any(base.__module__.startswith("networkx") for base in cls.__mro__):  # the rest varies with NetworkX's version
        return {"parameters": None, "members": members(cls), "bases": bases}
    return {"parameters": parameters(cls), "members": members(thing), "bases": bases}


def results():
    """An instance of each class that public functions return, by the way to it."""
    from idealtheta import fields, groebner, language
    from idealtheta.theta import ye

    proved = idealtheta.prove(TRUE)
    ring = groebner.PolynomialRing("x, y")
    ideal = groebner.Ideal(ring, ["y - x^2"])
    failed = ye.algorithm_5_1("theta3*theta4(2*z) = theta4*theta3(2*z)")
    return {
        "prove": proved,
        "prove.witness coefficient": idealtheta.prove(FALSE).witness,
        "prove.witness interval": idealtheta.prove(FALSE_AT_A_POINT).witness,
        "prove.lemma_graph": proved.lemma_graph(),
        "check": idealtheta.check(proved.certificate()),
        "congruence": idealtheta.congruence("1/f1", 5, 4, 5),
        "congruence.witness": idealtheta.congruence("1/f1", 5, 3, 5).witness,
        "congruences": next(iter(idealtheta.congruences("1/f1", 5))),
        "discover": idealtheta.discover(["theta2^4", "theta3^4", "theta4^4"]),
        "expand": idealtheta.expand("1/f1", 5),
        "express": idealtheta.express("j(tau)", {"x": X, "y": Y}),
        "guess": idealtheta.guess([1, 1, 2, 3, 5, 7, 11, 15]),
        "info": idealtheta.info("eta(tau)^24"),
        "kolberg": idealtheta.kolberg("1/f1", 5, 4),
        "level_ideal": idealtheta.level_ideal(4),
        "level_ideal.laurent": idealtheta.level_ideal(4).laurent(),
        "modular_polynomial": idealtheta.modular_polynomial(X, Y),
        "module_basis": idealtheta.module_basis("j(tau)", {"y": "lambda(tau)"}),
        "normal_form": idealtheta.normal_form("theta2^4"),
        "relations": idealtheta.relations({"x": X, "y": Y}),
        "singular_value": idealtheta.singular_value("j(tau)", "I"),
        "weierstrass_form": idealtheta.weierstrass_form("theta2(z)^2/theta1(z)^2"),
        "PolynomialRing": ring,
        "Ideal": ideal,
        "Ideal.hilbert_series": groebner.Ideal(ring, ["x*y"]).hilbert_series(),
        "Polynomial.divide": ring("x^3").divide(ideal.generators),
        "CyclotomicField element": fields.CyclotomicField(3)("zeta"),
        "theta_field": fields.theta_field(),
        "theta_field element": fields.theta_field()("t3/t2"),
        "read_statement": language.read_statement(TRUE),
        "split_lines": next(iter(language.split_lines(TRUE, "file"))),
        "ye.decide": failed,
        "ye.decide.failure": failed.failure,
    }


def run(*words):
    """The exit status and the output of a command."""
    with redirect_stdout(io.StringIO()) as output, redirect_stderr(io.StringIO()):
        try:
            status = main([word.replace("{here}", str(HERE)) for word in words])
        except SystemExit as stop:
            status = stop.code
    return status, output.getvalue()


def flags(command):
    """The flags of a command as its help lists them, each with its choices or whether it takes a value."""
    with patch.dict(os.environ, COLUMNS="1000", NO_COLOR="1"):
        status, text = run(command, "--help")
    assert status == 0
    listed = re.findall(r"^  (?:-\w[^,\n]*, )?(--[\w-]+)(?: \{(.*?)\}| (\S+))?", text, re.MULTILINE)
    return {flag: choices.split(",") if choices else bool(value) for flag, choices, value in listed}


def _keys(record, prefix=""):
    for key, value in record.items():
        yield prefix + key
        if isinstance(value, dict):
            yield from _keys(value, f"{prefix}{key}.")


def outcome(words):
    """The exit status of a command with --json, and the keys that all its records have."""
    status, text = run(*words, "--json")
    keys = [set(_keys(json.loads(line))) for line in text.splitlines()]
    return {"status": status, "keys": sorted(set.intersection(*keys)) if keys else []}


def verdicts():
    """The label and the verdict of each statement of the stored file."""
    _, text = run("prove", "{here}/identities.txt", "--json", "--no-suggestions")
    return [f"{record['label']}: {record['verdict']}" for record in map(json.loads, text.splitlines())]
