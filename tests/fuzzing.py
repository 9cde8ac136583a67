"""Seeded fuzzers for formulas, certificates, level files and documents. Each case must end in a result or a clear error.

A long run:  PYTHONPATH=tests python tests/fuzzing.py KIND SEED SECONDS [FILE ...]
The files, if any, give more samples: lists of identities, or documents.
"""

import copy
import json
import os
import random
import re
import signal
import sys
import tempfile
import time
import traceback
import warnings
from collections import Counter
from functools import cache
from itertools import count
from pathlib import Path

from fuzz_samples import CERTIFIED, DOCUMENTS, FORMULAS
from support import forget_levels

import idealtheta
from idealtheta.checker.trees import statement_of
from idealtheta.errors import IdealThetaError
from idealtheta.eta import storage
from idealtheta.language import read_statement, split_document, split_lines, to_text

SMALL = {"series_length": 20_000, "expanded_size": 50_000, "level": 500, "exponent": 2000, "precision": 20_000}
"""Limits under which a case is quick."""
PIECE = re.compile(r"\\[A-Za-z]+|[A-Za-z]+|\d+|\s+|.", re.DOTALL)
NUMBERS = ["0", "1", "2", "3", "5", "7", "24", "-1", "(1/2)", "100", "10^9", "0.5"]
LETTERS = ["q", "x", "z", "n", "k", "m", "t", "tau", "I", "pi", "oo", "f1", "K", "e"]
SIGNS = r"""( ) [ ] { } ^ _ , ; | ' ! !! = := < > ... & \\ $ % # @ // /. -> \pm \frac \sqrt \sum \prod \over \color{red} \left
    \right \quad \text{ \infty \mid \equiv \pmod where for and in is abs θ ² ∞ ∑ \def \end{ \begin{ \input""".split()  # noqa: SIM905
LEVEL = 39  # quick, and not shipped


def mutated(rng, text, others):
    """The text after a few changes. Most keep it well formed, so that they reach past the parser."""
    pieces = PIECE.findall(text)
    for _ in range(rng.choice([1, 1, 1, 2, 3])):
        at, kind = rng.randrange(len(pieces)), rng.random()
        operands = [place for place, piece in enumerate(pieces) if piece.isdigit() or piece in LETTERS]
        if kind < 0.45 and operands:
            pieces[rng.choice(operands)] = rng.choice(NUMBERS + LETTERS)
        elif kind < 0.6:
            pieces[at : at + rng.choice([1, 1, 2, 5])] = [" "]
        elif kind < 0.75:
            pieces.insert(at, f"{rng.choice(SIGNS)}{rng.choice(['', ' '])}")
        elif kind < 0.8:
            pieces[at:at] = pieces[at : at + rng.randint(1, 6)]
        elif kind < 0.85:
            pieces = pieces[: at + 1] if rng.random() < 0.5 else pieces[at:]
        else:
            other = PIECE.findall(rng.choice(others))
            start = rng.randrange(len(other))
            pieces[at : at + rng.randint(0, 3)] = other[start : start + rng.choice([1, 3, 8, 40])]
    return "".join(pieces)


def decided(source):
    """The verdict, which must have an explanation; a proof must have a certificate that holds."""
    verdict = idealtheta.prove(source, suggest=False)
    assert verdict.reason
    assert verdict.explain() and verdict.explain("latex")
    if verdict:
        result = idealtheta.check(json.dumps(verdict.certificate()))
        assert result or "--limit" in result.reason, result.reason
    return verdict.verdict


def formula_case(rng, samples=FORMULAS):
    text = mutated(rng, rng.choice(samples), samples)
    return text, lambda: decided(text)


def document_case(rng, samples=DOCUMENTS):
    name, text = rng.choice(samples)
    for _ in range(rng.randint(1, 4)):
        text = mutated(rng, text, [other for _, other in samples])
    data = bytearray(text.encode(rng.choice(["utf-8"] * 8 + ["utf-16", "latin-1"]), "replace"))
    if rng.random() < 0.1:
        data[rng.randrange(len(data))] = rng.randrange(256)

    def run():
        try:
            lines = split_document(bytes(data), name)
        except IdealThetaError:
            return "refused"
        for line in lines:
            try:
                to_text(line.read())
            except IdealThetaError as error:
                assert str(error)
        return decided(rng.choice(lines)) if lines else "empty"

    return (name, bytes(data)), run


@cache
def certificate_of(text):
    return json.dumps(idealtheta.prove(text).certificate())


def places_in(value):
    """Each list or dictionary in a certificate, with each of its keys."""
    keys = value if isinstance(value, dict) else range(len(value)) if isinstance(value, list) else ()
    for key in keys:
        yield value, key
        yield from places_in(value[key])


def change(rng, value, certificate):
    """Change one entry of a part of a certificate."""
    holder, key = rng.choice(list(places_in(value)))
    old, kind = holder[key], rng.random()
    if kind < 0.55 and type(old) is int:
        holder[key] = rng.choice([old + 1, old - 1, -old, 2 * old, 0, 10**30])
    elif kind < 0.55 and isinstance(old, str) and old:
        holder[key] = re.sub(r"\d+", lambda _: rng.choice("01234"), old, count=1) if rng.random() < 0.7 else "1/0"
    elif kind < 0.65:
        del holder[key]
    elif kind < 0.7 and isinstance(holder, list):
        holder.insert(key, copy.deepcopy(old))
    elif kind < 0.85:
        other, place = rng.choice(list(places_in(certificate)))
        holder[key] = copy.deepcopy(other[place])
    else:
        holder[key] = rng.choice([None, True, 0, -1, 1.5, "", "q", [], {}, [[]], 10**30])


def certificate_case(rng, samples=CERTIFIED):
    """A certificate whose proof is changed, or its claim, or both. If it passes, its claim must not be false."""
    certificate = json.loads(certificate_of(rng.choice(samples)))
    kind = rng.random()
    if kind < 0.6:
        change(rng, certificate["tree"], certificate)
        try:
            certificate["statement"] = to_text(statement_of(certificate["tree"], certificate["nome"], "", 2))
        except IdealThetaError:
            certificate["statement"] = "1 = 1"
    if kind > 0.4:
        change(rng, certificate, certificate)

    def run():
        if not (result := idealtheta.check(json.dumps(certificate))):
            assert result.reason
            return "rejected"
        is_tree = "tree" in certificate
        claim = (
            statement_of(certificate["tree"], certificate["nome"], "", 2)
            if is_tree
            else read_statement(result.statement)
        )
        assert idealtheta.prove(claim, suggest=False).verdict != "disproved", result.statement
        return "accepted"

    return certificate, run


@cache
def true_level():
    from idealtheta.eta.engine import compute_basis

    return compute_basis(LEVEL).basis


def level_case(rng, samples=None):
    """A level's file with changed lines under a checksum that fits. It must be read as the true basis, or replaced."""
    basis = true_level()
    is_complete = rng.random() < 0.6
    state = "complete" if is_complete else f"searched to degree {rng.choice([0, 12, 24, 99])}"
    lines = storage.encode(LEVEL, basis, state).decode().splitlines()[:-1]
    for _ in range(rng.randint(1, 2)):
        at, kind = rng.randrange(2, len(lines)), rng.random()
        numbers = list(re.finditer(r"\d+", lines[at]))
        if kind < 0.7 and numbers:
            found = rng.choice([numbers[0], rng.choice(numbers[:5]), rng.choice(numbers)])
            new = rng.choice(
                ["0", "1", "-1", "", "x", "1 1", "1_0", "9" * rng.choice([2, 6, 30, 5000]), f"{found[0]}1"]
            )
            lines[at] = lines[at][: found.start()] + new + lines[at][found.end() :]
        else:
            lines[at : at + rng.choice([0, 1, 1, 9])] = rng.choice([[], [""], [rng.choice(lines)], [lines[at][:9]]])
    body = "\n".join([*lines, ""]).encode()

    def run():
        complete = storage.basis_path(storage.cache_folder(), LEVEL)
        Path(complete).unlink(missing_ok=True)
        storage.write_atomically(
            complete if is_complete else storage._checkpoint_path(LEVEL, None), body + storage._seal(body)
        )
        forget_levels()
        with warnings.catch_warnings(action="ignore"), idealtheta.limits(**idealtheta.bounds.Limits()._asdict()):
            assert idealtheta.prove("eta1*eta39 = eta3*eta13", suggest=False).verdict == "disproved"
            found = idealtheta.level_ideal(LEVEL).groebner_basis()
        assert {p.monic() for p in found} == {found[0].ring.from_dict(element).monic() for element in basis}
        return "true basis"

    return body, run


CASES = {"formulas": formula_case, "documents": document_case, "certificates": certificate_case, "levels": level_case}


class TooSlow(BaseException):
    """A case has had its time."""


def _too_slow(*_):
    raise TooSlow


def long_run(kind, seed, seconds, paths):
    """Print the cases that fail or take over 3 s, one for each place, and then the counts of the outcomes."""
    texts = [(Path(path).name, Path(path).read_text(encoding="utf-8")) for path in paths]
    samples = (
        texts if kind == "documents" else [x.text for _, text in texts for x in split_lines(text) if len(x.text) < 300]
    )
    if kind == "certificates":
        samples = [text for text in samples if idealtheta.prove(text, suggest=False)]
    signal.signal(signal.SIGVTALRM, _too_slow)
    outcomes, seen, end = Counter(), set(), time.process_time() + seconds
    for number in count():
        if time.process_time() > end:
            break
        rng = random.Random(f"{seed}.{number}")
        shown = None
        try:
            shown, run = CASES[kind](rng, samples) if samples and number % 3 else CASES[kind](rng)
            signal.setitimer(signal.ITIMER_VIRTUAL, 3)
            with idealtheta.limits(**SMALL):
                outcomes[run()] += 1
        except (Exception, TooSlow) as error:
            outcomes[type(error).__name__] += 1
            places = [
                f"{Path(frame.filename).name}:{frame.lineno}" for frame in traceback.extract_tb(error.__traceback__)
            ]
            if (place := places[-1 - isinstance(error, TooSlow)]) not in seen or isinstance(error, AssertionError):
                print(number, repr(error)[:200], *places[:-6:-1], f"\n    {shown!r:.400}", flush=True)
            seen.add(place)
        finally:
            signal.setitimer(signal.ITIMER_VIRTUAL, 0)
    print(kind, dict(outcomes))


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as os.environ["IDEALTHETA_CACHE"]:
        long_run(sys.argv[1], sys.argv[2], float(sys.argv[3]), sys.argv[4:])
