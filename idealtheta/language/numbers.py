"""Which trees are numbers."""

from idealtheta.language import build
from idealtheta.language.signatures import NOME, PERIOD, SIGNATURES
from idealtheta.language.tree import Call, Derivative, Expr, Substitution, Sym, children, walk


def is_number(*roots: Expr) -> bool:
    """Whether some trees hold no variable, and neither q nor τ, written or not."""
    waiting, seen = list(roots), set()
    while waiting:
        node = waiting.pop()
        if id(node) in seen:
            continue
        seen.add(id(node))
        if isinstance(node, Derivative) or (isinstance(node, Sym) and node.name not in ("I", "pi")):
            return False
        if isinstance(node, Call) and has_unwritten_tau(node):
            return False
        if isinstance(node, Substitution) and node.variable in (build.Q, build.TAU):
            if any(isinstance(part, Sym) and part.name not in ("I", "pi", "q", "tau") for part in walk(node.body)):
                return False
            waiting.append(node.value)
        else:
            waiting += children(node)
    return True


def has_unwritten_tau(node: Call) -> bool:
    """Whether a call depends on τ or q, whatever its arguments are."""
    row = SIGNATURES[node.name]
    return row.in_q or node.name == "D" or (row.jacobi and not {PERIOD, NOME} & set(row.shape(len(node.args)) or ()))
