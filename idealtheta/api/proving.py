"""`prove` as users call it: the verdict, and for a disproof the search for what was meant."""

from dataclasses import replace
from functools import partial

from idealtheta.proof import decide
from idealtheta.proof.verdict import Verdict


def _repairs(verdict: Verdict) -> list[tuple[str, str]]:
    from idealtheta.repair import suggestions

    assert verdict._statement is not None
    return [(found.identity, found.change) for found in suggestions(verdict._statement, verdict)]


def with_repairs(verdict: Verdict) -> Verdict:
    """The verdict, ready to look for suggestions when it is asked for them."""
    return replace(verdict, _repair=partial(_repairs, verdict)) if verdict.verdict == "disproved" else verdict


def prove(identity: object, *, nome: str | None = None, generators: str = "auto", suggest: bool = True) -> Verdict:
    """Prove or disprove an identity, given as text or as a SymPy equation. Bad input is a verdict, not an exception.

    `nome` says whether q is exp(πiτ) ("theta") or exp(2πiτ) ("eta") where the identity leaves that open. `generators`
    forces the source for eta identities: the "level" ideal, or the relations on the identity's own "monomials".

    >>> prove("theta3^4 = theta2^4 + theta4^4").verdict
    'proved'
    >>> prove("f1^5 = f5").reason
    'lhs - rhs first differs at q^1, coefficient -5'
    """
    verdict = decide.prove(identity, nome=nome, generators=generators)
    return with_repairs(verdict) if suggest else verdict
