"""What deciding a statement gives, as plain data."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, field
from functools import cached_property
from typing import TYPE_CHECKING, Literal, Self

from idealtheta.errors import IdealThetaError, UnsupportedError
from idealtheta.families.notes import Notes
from idealtheta.families.table import FUNCTIONS
from idealtheta.language.nome import Vocabulary
from idealtheta.language.numbers import is_number
from idealtheta.language.tree import Call, Expr, Statement, Sym, children
from idealtheta.proof.lemmas import Lemma, NotZeroError, methods_behind
from idealtheta.proof.reasons import CANCELLATION, Method, in_words

if TYPE_CHECKING:
    from idealtheta.atoms.combination import Quotient
    from idealtheta.families.bases import NewBase
    from idealtheta.proof.region import Bound
    from idealtheta.proof.witness import Counterexample, Witness

_GENERATORS_FIRST = {"theta": 0, "level": 1, "module": 2, "monomials": 3}
_FREE_OF_TAU = {
    *("sqrt", "exp", "log", "sin", "cos", "tan", "cot", "sinh", "cosh", "tanh", "gamma", "hyp2f1", "ellipk", "ellipe"),
    *("p", "tau", "sigma", "kronecker", "divides", "moebius", "totient", "factorial", "binomial", "poch"),
}


def _is_a_number(expression: Expr) -> bool:
    """Whether it holds no variable, and no function that has τ as an argument, written or not."""
    if isinstance(expression, Sym):
        return expression.name in ("I", "pi")
    if isinstance(expression, Call) and expression.name not in _FREE_OF_TAU:
        return expression.name == "coeff"
    return all(map(_is_a_number, children(expression)))


@dataclass(frozen=True)
class Proof:
    """A statement, and for each of its links the lemma on the numerator of the difference."""

    statement: Statement
    goals: tuple[Lemma | None, ...]
    notes: Notes = field(default_factory=Notes)
    new_base: NewBase | None = None
    domain_of_roots: str = "upper half plane"

    @cached_property
    def _methods(self) -> list[Method]:
        found = methods_behind(*self.goals)
        is_open = all(method.reduces for method in found)
        return [*found, CANCELLATION] if is_open or None in self.goals else found

    def methods(self) -> list[str]:
        """The names of the ways in which the lemmas were decided, in alphabetical order."""
        names = {method.name for method in self._methods} | {law.method for law in self.notes.laws()}
        return sorted(names, key=str.lower)

    def sources(self) -> list[str]:
        """Which generators served, such as "theta", "level" and "monomials"."""
        found = sorted({method.generators for method in self._methods} - {""})
        return sorted(found, key=lambda name: _GENERATORS_FIRST.get(name, len(_GENERATORS_FIRST)))

    def cites(self) -> list[str]:
        """The theorems that its methods, and the formulas for its functions, take as given."""
        names = Vocabulary.of(*self.statement.sides).calls
        of_functions = {FUNCTIONS[name].cites for name in names & FUNCTIONS.keys()} - {""}
        of_sums = {law.cites for law in self.notes.laws()} - {""}
        return sorted(of_functions | of_sums | {theorem for method in self._methods for theorem in method.cites})

    def region(self) -> Bound | None:
        """Where the sums and the products converge, if that is not for all values of the variables."""
        if not (self.notes.conditions or self.new_base):
            return None
        from idealtheta.proof.region import written_region

        return written_region(self.notes.conditions, self.notes.roles, self.new_base)

    def domain(self) -> str | None:
        """Where an identity among functions holds; None for a congruence, and for an identity among numbers."""
        sides = self.statement.sides
        if self.statement.modulus is not None or all(map(_is_a_number, sides)) or is_number(*sides):
            return None
        if self.domain_of_roots == "0 < q < 1" and Vocabulary.of(*self.statement.sides).calls & {"sift", "U"}:
            return "small q"  # a dissection takes the roots off the real axis too
        return "small q" if self.notes.indeterminates else self.domain_of_roots

    def summary(self) -> str:
        """The proof in one line."""
        laws = [Method(law.method, law.verb, law.subject, reduces=True) for law in self.notes.laws()]
        if self.statement.modulus is None:
            region = self.region()
            where = f"; it holds for {region.text}" if region else ""
            if self.notes.indeterminates:
                where += "; as series in q, wherever the sums converge"
            elif self.domain_of_roots != "upper half plane":
                where += f"; with principal roots for {self.domain()}"
            return in_words([*self._methods, *laws]) + where
        from idealtheta.proof.methods.sturm import ByCongruence, summary

        reason = summary([goal for goal in self.goals if isinstance(goal, ByCongruence)])
        premises = [premise for goal in self.goals if goal for premise in goal.premises()]
        methods = methods_behind(*premises)
        return f"{reason}; for the equations that it rests on, {in_words(methods)}" if methods else reason


class Composite(Proof):
    """A proof with no goals of its own, which rests on the proofs of other statements."""

    def premises(self) -> list[Proof]:
        """Those proofs."""
        raise NotImplementedError

    def own_methods(self) -> set[str]:
        """The names of the steps that it takes itself."""
        return set()

    def own_cites(self) -> set[str]:
        """The theorems that those steps take as given."""
        return set()

    def methods(self) -> list[str]:
        return sorted(self.own_methods().union(*(premise.methods() for premise in self.premises())), key=str.lower)

    def sources(self) -> list[str]:
        return list(dict.fromkeys(source for premise in self.premises() for source in premise.sources()))

    def cites(self) -> list[str]:
        return sorted(self.own_cites().union(*(premise.cites() for premise in self.premises())))


@dataclass(frozen=True)
class Outcome:
    """`proved`, `disproved`, `invalid` or `undecided`, with the reason. It is true only if proved."""

    verdict: Literal["proved", "disproved", "invalid", "undecided"]
    reason: str
    label: str = ""
    witness: Witness | Counterexample | None = None
    claim: Statement | None = field(default=None, repr=False)
    """The statement, if it could be read."""
    proof: Proof | None = field(default=None, repr=False, compare=False)
    residue: tuple[NotZeroError, Quotient] | None = field(default=None, repr=False, compare=False)
    """For a disproof, the way to a normal form that is not zero, and the difference that it comes from."""
    caret: str = field(default="", repr=False)
    """For a text that cannot be read, its line with a mark under the fault."""
    agrees_to: int | None = None
    """For an undecided statement with sums in q alone, the power of q up to which, inclusive, its sides agree."""

    @classmethod
    def proved(cls, proof: Proof) -> Self:
        """The verdict that a proof gives."""
        return cls("proved", proof.summary(), proof.statement.label, claim=proof.statement, proof=proof)

    @classmethod
    def disproved(
        cls,
        statement: Statement,
        subject: str,
        witness: Witness | Counterexample,
        residue: NotZeroError | None = None,
        value: Quotient | None = None,
    ) -> Self:
        """The verdict that a witness gives; `subject` names the difference that it is about."""
        pair = (residue, value) if residue and value else None
        return cls("disproved", f"{subject} {witness}", statement.label, witness, claim=statement, residue=pair)

    @classmethod
    def failed(cls, error: IdealThetaError, label: str = "", statement: Statement | None = None) -> Self:
        """The verdict that an error stands for."""
        verdict: Literal["invalid", "undecided"] = "undecided" if isinstance(error, UnsupportedError) else "invalid"
        return cls(verdict, str(error), label, claim=statement, caret=getattr(error, "caret", ""))

    @property
    def methods(self) -> list[str]:
        """For a proof, the ways in which its lemmas were decided, such as "level ideal" or "valence"."""
        return self.proof.methods() if self.proof else []

    @property
    def domain(self) -> str | None:
        """For a proof about functions, where the identity holds."""
        return self.proof.domain() if self.proof else None

    @property
    def region(self) -> str | None:
        """For a proof with sums or products in free variables, where those converge, such as "|q| < |x| < 1"."""
        found = self.proof and self.proof.region()
        return found.text if found else None

    @property
    def cites(self) -> list[str]:
        """For a proof, the classical theorems that it takes as given, beyond the standing ones of docs/proofs.md."""
        return self.proof.cites() if self.proof else []

    def __bool__(self) -> bool:
        return self.verdict == "proved"

    def __str__(self) -> str:
        return f"{self.label + ': ' if self.label else ''}{self.verdict}: {self.reason}"


Decide = Callable[[Statement], Outcome]
"""The whole prover, as it is handed to a method that reduces a statement to others."""
