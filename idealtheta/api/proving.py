"""`prove` as users call it: for one identity, a list or a file, within a time limit and on more cores."""

import os
from collections.abc import Sequence
from functools import partial
from typing import overload

from idealtheta.api.verdict import Verdict, Verdicts
from idealtheta.bounds import whole_number
from idealtheta.errors import IdealThetaError, InvalidInputError, UnsupportedError
from idealtheta.language import Line
from idealtheta.proof import decide
from idealtheta.proof.outcome import Outcome


def _line_of(identity: object) -> Line | None:
    return identity if isinstance(identity, Line) else None


def verdict_on(nome: str | None, generators: str, suggest: bool, identity: object) -> Verdict:
    """Read one statement and decide it, in this process."""
    if isinstance(identity, Line) and identity.is_from_document:
        from idealtheta.api.claims import decide_claim

        outcome = decide_claim(identity, nome, decide.check_options(generators))
    else:
        outcome = decide.prove(identity, nome=nome, generators=generators)
    return Verdict.of(outcome, _line_of(identity), suggest=suggest)


def _verdicts(
    identities: Sequence[object], nome: str | None, generators: str, suggest: bool, timeout: float | None, jobs: int
) -> Verdicts:
    """With a time limit or more jobs, the work is done in child processes."""
    decide.check_options(generators)
    jobs = whole_number(jobs, "the number of jobs", 1)
    if timeout is not None and not (isinstance(timeout, int | float) and timeout > 0):
        raise InvalidInputError(f"the timeout must be a positive number of seconds, not {timeout!r}")
    if timeout is None and jobs == 1:
        return Verdicts(verdict_on(nome, generators, suggest, identity) for identity in identities)
    from idealtheta.executors import guarded_map, open_executor
    from idealtheta.language.reader import portable
    from idealtheta.workers import Lost

    found: dict[int, Verdict] = {}
    sent: dict[int, object] = {}
    for place, identity in enumerate(identities):
        try:
            sent[place] = portable(identity, nome)
        except IdealThetaError as error:
            found[place] = Verdict.failed(error)
    with open_executor(jobs, None, __name__) as executor:
        results = guarded_map(executor, partial(verdict_on, nome, generators, suggest), list(sent.values()), timeout)
        for (place, identity), result in zip(sent.items(), results, strict=True):
            if isinstance(result, Lost):
                lost = Outcome.failed(UnsupportedError(result.reason), getattr(identity, "label", ""))
                found[place] = Verdict.of(lost, _line_of(identity))
            else:
                found[place] = result
    return Verdicts(found[place] for place in range(len(identities)))


@overload
def prove(  # type: ignore[overload-overlap]
    identity: "os.PathLike[str] | list[object] | list[str] | list[Line] | tuple[object, ...]",
    *,
    nome: str | None = None,
    generators: str = "auto",
    suggest: bool = True,
    timeout: float | None = None,
    jobs: int = 1,
) -> Verdicts: ...


@overload
def prove(
    identity: object,
    *,
    nome: str | None = None,
    generators: str = "auto",
    suggest: bool = True,
    timeout: float | None = None,
    jobs: int = 1,
) -> Verdict: ...


def prove(
    identity: object,
    *,
    nome: str | None = None,
    generators: str = "auto",
    suggest: bool = True,
    timeout: float | None = None,
    jobs: int = 1,
) -> Verdict | Verdicts:
    """Prove or disprove an identity: text, a SymPy equation, or a result. Bad input is a verdict, not an exception.

    A list of identities, or the `Path` of a file, gives `Verdicts`. `nome` says whether q is exp(πiτ) ("theta") or
    exp(2πiτ) ("eta") where an identity leaves that open. `generators` is "ideal" to decide by a ring's normal form alone;
    for eta identities "level" forces the level's ideal, and "monomials" the valence formula. An identity is undecided
    after `timeout` seconds, and `jobs` processes share the work.

    >>> prove("theta3^4 = theta2^4 + theta4^4").verdict
    'proved'
    >>> prove("f1^5 = f5").reason
    'lhs - rhs first differs at q^1, coefficient -5'
    >>> [one.verdict for one in prove(["phi(q) = f(q, q)", "psi(q) = f(q, q)"], timeout=60)]
    ['proved', 'disproved']
    """
    if isinstance(identity, os.PathLike):
        return prove_file(identity, nome=nome, generators=generators, suggest=suggest, timeout=timeout, jobs=jobs)
    if type(identity) in (list, tuple) and isinstance(identity, Sequence):
        return _verdicts(identity, nome, generators, suggest, timeout, jobs)
    return _verdicts([identity], nome, generators, suggest, timeout, jobs)[0]


def prove_file(
    path: "str | os.PathLike[str]",
    *,
    nome: str | None = None,
    generators: str = "auto",
    suggest: bool = True,
    timeout: float | None = None,
    jobs: int = 1,
    encoding: str | None = None,
) -> Verdicts:
    """The verdicts on the statements of a file, in order, with the options of `prove`.

    It may be a list of identities, a LaTeX paper, Markdown notes or entries of the OEIS.
    Each has its `file`, `line` and `text`. A file that cannot be opened, or that holds no statement, raises
    `InvalidInputError`.

    >>> verdicts = prove_file("examples/misprint.txt")
    >>> bool(verdicts), verdicts[0].verdict
    (False, 'disproved')
    """
    from idealtheta.language.documents.files import split_file

    if not isinstance(path, str | os.PathLike):
        raise InvalidInputError(f"prove_file takes the path of a file, not {type(path).__name__}")
    return _verdicts(split_file(os.fspath(path), encoding), nome, generators, suggest, timeout, jobs)


def prove_text(
    text: str | bytes,
    name: str = "<input>",
    *,
    nome: str | None = None,
    generators: str = "auto",
    suggest: bool = True,
    timeout: float | None = None,
    jobs: int = 1,
    encoding: str | None = None,
) -> Verdicts:
    """`prove_file` for the content of a file with this name. No file is opened.

    >>> (verdict,) = prove_text("# Euler\\nf1 = f(-q)", "notes.txt")
    >>> verdict.file, verdict.line, verdict.text, verdict.verdict
    ('notes.txt', 2, 'f1 = f(-q)', 'proved')
    """
    from idealtheta.language import split_document

    if not (isinstance(text, str | bytes) and isinstance(name, str)):
        raise InvalidInputError("prove_text takes text or bytes, and the name of a file as text")
    return _verdicts(split_document(text, name, encoding), nome, generators, suggest, timeout, jobs)
