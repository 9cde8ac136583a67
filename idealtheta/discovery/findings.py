"""What `discover` returns, and how a relation is written."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass

from idealtheta.families import printing
from idealtheta.fields.cyclotomic import Number
from idealtheta.language import build, nome_of, read_statement, to_latex, to_text
from idealtheta.language.signatures import IN_Q, JACOBI, MODULAR
from idealtheta.language.tree import Call, Expr, Nome, Statement, Sym, walk
from idealtheta.proof.decide import decide
from idealtheta.proof.outcome import Outcome


@dataclass(frozen=True)
class Discovery:
    """Proved `identities`, as text. If it is `complete`, they are all that `scope` describes; else `reason` says why not."""

    identities: tuple[str, ...]
    scope: str
    complete: bool = True
    reason: str = ""

    def __iter__(self) -> Iterator[str]:
        return iter(self.identities)

    def __len__(self) -> int:
        return len(self.identities)

    def __getitem__(self, index: int) -> str:
        return self.identities[index]

    def _heading(self) -> str:
        found = {0: "none", 1: "1 found, proved"}.get(len(self), f"{len(self)} found, each proved")
        extent = "complete" if self.complete else f"NOT COMPLETE: {self.reason}"
        return f"{self.scope}: {found}; {extent}"

    def __str__(self) -> str:
        return "\n".join([f"# {self._heading()}", *self.identities])

    def latex(self) -> str:
        """A comment line, and one line of LaTeX for each identity."""
        return "\n".join([f"% {self._heading()}", *(to_latex(read_statement(text)) for text in self)])

    def _repr_latex_(self) -> str:
        rows = [to_latex(read_statement(text)) for text in self] or [r"\text{no relation}"]
        if not self.complete:
            rows.append(r"\text{(this list is not shown to be complete)}")
        return "$\\displaystyle\\begin{array}{l}" + " \\\\[4pt] ".join(rows) + "\\end{array}$"


def statement_in(nome: Nome, *sides: Expr) -> Statement:
    """The statement with these sides. It keeps the nome only where that matters, so that its text need not name it."""
    nodes = [node for node in walk(*sides) if isinstance(node, Call | Sym)]
    names = {node.name for node in nodes}
    matters = names & {"q", *IN_Q} and names & (JACOBI - {"jtheta"} | MODULAR | {"tau"})
    return Statement(sides, nome if matters else nome_of(*sides))


def equation(terms: Iterable[tuple[Number, Expr]], nome: Nome) -> Statement:
    """Σ c·term = 0, with the negative terms moved across; the longer side is the left one."""
    sides: tuple[list[Expr], list[Expr]] = [], []
    for c, term in terms:
        negative = str(c).startswith("-")
        sides[negative].append(build.product(printing.product(-c if negative else c, ()), term))
    return statement_in(nome, *map(build.total, sorted(sides, key=len, reverse=True)))


def judged(statement: Statement) -> tuple[str, Outcome]:
    """A statement as text, and the verdict on that very text."""
    text = to_text(statement)
    return text, decide(read_statement(text))
