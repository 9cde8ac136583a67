"""No result depends on other threads or on FLINT's settings, and those are left as they were found."""

import ast
import json
import os
import random
import signal
import sys
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from threading import Event, Thread

import pytest
from flint import acb, ctx
from support import ROOT

import idealtheta
from idealtheta.atoms.combination import Combination
from idealtheta.atoms.expansion import expand
from idealtheta.families.eta import Eta
from idealtheta.precision import series_coefficient, working_precision
from idealtheta.samba import algebra_basis, at_infinity

SETTINGS = ("prec", "cap", "unicode", "pretty")
TRUE = [
    "sqrt(theta1'''^2) = E2(tau)*theta1'",
    "sqrt(theta3^4) = theta3^2",
    "sqrt(wp'(z)^2) = wp'(z)",
    "f(exp(2*pi*I/7)*q, exp(12*pi*I/7)*q) = f(exp(12*pi*I/7)*q, exp(2*pi*I/7)*q)",
    "theta1(z)/(theta3(z) + theta4(z)) = -theta1(-z)/(theta3(z) + theta4(z))",
]
FALSE = ["theta1''(z) = theta2'(z)", "theta3^4 = theta2^4 - theta4^4"]


def settings():
    return {name: getattr(ctx, name) for name in SETTINGS}


@pytest.fixture(autouse=True)
def eager_switching():
    """Threads take turns as often as they can, and a test's settings do not outlive it."""
    interval, found = sys.getswitchinterval(), settings()
    sys.setswitchinterval(1e-6)
    yield
    sys.setswitchinterval(interval)
    for name, value in found.items():
        setattr(ctx, name, value)


@contextmanager
def beside(work):
    """Run something again and again in another thread."""
    done = Event()

    def repeat():
        while not done.is_set():
            work()

    thread = Thread(target=repeat)
    thread.start()
    try:
        yield
    finally:
        done.set()
        thread.join()


def outcome(line):
    verdict = idealtheta.prove(line, suggest=False)
    return verdict.verdict, verdict.reason


def test_threads_get_the_verdicts_of_one():
    lines = random.Random(1).choices(TRUE + FALSE, k=160)
    expected, found = {line: outcome(line) for line in set(lines)}, settings()
    with ThreadPoolExecutor(8) as pool:
        assert list(pool.map(outcome, lines)) == [expected[line] for line in lines]
    assert settings() == found


def results():
    value = idealtheta.singular_value("lambda(tau)", "I*sqrt(2)")
    verdicts = [idealtheta.prove(line) for line in TRUE + FALSE]
    certificates = [json.dumps(verdict.certificate()) for verdict in verdicts if verdict.verdict == "proved"]
    checked = [idealtheta.check(certificate).valid for certificate in certificates]
    return repr(value), value.isolating_text, list(map(str, verdicts)), certificates, checked


@pytest.mark.parametrize(
    "changes", [{"prec": 2, "cap": 0}, {"prec": 5000, "cap": 50}, {"unicode": True, "pretty": False}]
)
def test_the_users_settings_change_nothing_and_are_kept(changes):
    expected = results()
    for name, value in changes.items():
        setattr(ctx, name, value)
    chosen = settings()
    assert results() == expected
    assert settings() == chosen


def test_a_thread_that_changes_the_settings_makes_no_verdict_wrong():
    choose = random.Random(2).choice

    def meddle():
        ctx.prec, ctx.cap = choose([2, 10, 53, 300]), choose([0, 1, 2, 10])

    with beside(meddle):
        assert "disproved" not in {outcome(line)[0] for line in TRUE * 10}
        assert "proved" not in {outcome(line)[0] for line in FALSE}


def test_a_series_that_is_cut_short_gives_no_coefficient():
    def cut(x):
        ctx.cap = 2
        return x.exp()

    with working_precision(64):
        assert series_coefficient(cut, acb(0), acb(1), 1) == 1
        assert not series_coefficient(cut, acb(0), acb(1), 3).is_finite()


def test_the_settings_are_restored_after_an_error():
    found = settings()
    with pytest.raises(ZeroDivisionError), working_precision(found["prec"] + 1):
        series_coefficient(lambda x: 1 // 0, acb(0), acb(1), found["cap"] + 1)
    assert settings() == found


@pytest.mark.skipif(not hasattr(os, "fork"), reason="there is no fork")
@pytest.mark.filterwarnings("ignore::DeprecationWarning")
def test_a_forked_process_does_not_wait_for_a_thread_that_it_lacks():
    inside, forked = Event(), Event()

    def hold():
        with working_precision(64):
            inside.set()
            forked.wait()

    thread = Thread(target=hold)
    thread.start()
    inside.wait()
    if not (child := os.fork()):
        signal.alarm(10)
        with working_precision(64):
            os._exit(0)
    forked.set()
    thread.join()
    assert os.waitpid(child, 0)[1] == 0


def test_threads_share_remembered_series():
    """Euler's pentagonal numbers, at more scales than are remembered."""

    def holds(job):
        scale, length = job
        series = expand(Combination.of(Eta.of(scale=24 * scale)), 24 * scale * length)
        squares = [(scale * (6 * k + 1) ** 2, -1 if k % 2 else 1) for k in range(-8, 9)]
        return dict(series.terms()) == {x: c for x, c in squares if x < 24 * scale * length}

    generator = random.Random(3)
    jobs = [(generator.randrange(1, 700), generator.randrange(1, 60)) for _ in range(1500)]
    with ThreadPoolExecutor(8) as pool:
        assert all(pool.map(holds, jobs))


def test_threads_share_a_module_basis():
    """t = (η₁/η₅)⁶ generates the algebra, so each of its powers is a member."""
    t = Combination.of(Eta.of(scale=1), 6) * Combination.of(Eta.of(scale=5), -6)
    for _ in range(5):
        _, basis = algebra_basis([t])
        with ThreadPoolExecutor(8) as pool:
            assert all(found.member for found in pool.map(basis.reduce, [at_infinity(t**k) for k in range(20, 84, 8)]))


def test_only_one_module_touches_the_settings():
    for path in (ROOT / "idealtheta").rglob("*.py"):
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
            imported = isinstance(node, ast.ImportFrom) and "ctx" in {alias.name for alias in node.names}
            if imported or (isinstance(node, ast.Attribute) and node.attr == "ctx"):
                assert path == ROOT / "idealtheta" / "precision.py"
