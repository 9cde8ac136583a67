"""`prove` as users call it: the verdict, and for a disproof the search for what was meant."""

from idealtheta.api.verdict import Verdict
from idealtheta.proof import decide


def prove(identity: object, *, nome: str | None = None, generators: str = "auto", suggest: bool = True) -> Verdict:
    """Prove or disprove an identity, given as text or as a SymPy equation. Bad input is a verdict, not an exception.

    `nome` says whether q is exp(πiτ) ("theta") or exp(2πiτ) ("eta") where the identity leaves that open. `generators`
    says what may decide: with "ideal" a ring's normal form and never the valence bound on the statement, with "level" the
    level's ideal, and with "monomials" the valence bound.

    >>> prove("theta3^4 = theta2^4 + theta4^4").verdict
    'proved'
    >>> prove("f1^5 = f5").reason
    'lhs - rhs first differs at q^1, coefficient -5'
    """
    return Verdict.of(decide.prove(identity, nome=nome, generators=generators), suggest=suggest)
