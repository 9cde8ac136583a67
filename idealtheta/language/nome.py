"""Which q a formula means."""

from idealtheta.errors import InvalidInputError
from idealtheta.language.signatures import JACOBI, MODULAR, SIGNATURES
from idealtheta.language.tree import Call, Expr, Nome, Sym, walk

_OF_Q = frozenset(row.name for row in SIGNATURES.values() if row.in_q)


def nome_of(*expressions: Expr, nome: str | None = None) -> Nome:
    """`theta` if q = exp(πiτ) in these expressions, `eta` if q = exp(2πiτ). A given `nome` settles it."""
    if nome == "theta":
        return "theta"
    if nome == "eta":
        return "eta"
    if nome is not None:
        raise InvalidInputError(f"the nome is 'theta' or 'eta', not {nome!r}")
    calls, symbols = set(), set()
    for node in walk(*expressions):
        if isinstance(node, Call):
            calls.add(node.name)
        elif isinstance(node, Sym):
            symbols.add(node.name)
    if not calls & JACOBI:
        return "eta"
    if ("q" in symbols or calls & _OF_Q) and ("tau" in symbols or calls & MODULAR):
        raise InvalidInputError(
            "q is ambiguous beside both a Jacobi theta function and a function of tau: it may be exp(pi*I*tau), "
            "as for theta functions, or exp(2*pi*I*tau), as for eta; choose with --nome theta|eta"
        )
    return "theta"
