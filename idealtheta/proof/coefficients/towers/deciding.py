"""From a family whose modulus grows to its proof by induction."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import ClassVar

from idealtheta.checker.reading import RejectedError
from idealtheta.checker.valuations import check_valuations, shortfalls
from idealtheta.errors import UnsupportedError
from idealtheta.language import to_text
from idealtheta.language.tree import Statement
from idealtheta.proof.coefficients.towers.bounds import induction_for
from idealtheta.proof.coefficients.towers.search import towers
from idealtheta.proof.outcome import Decide, Proof
from idealtheta.sequences.relations import Relation
from idealtheta.sequences.towers import Family, Induction, Tower, congruences, family_of, identities, product_tree


@dataclass(frozen=True)
class ByInduction:
    """A family, by Watson's method, with the proofs of the `identities` and the `congruences` of its tower."""

    method: ClassVar[str] = "induction"
    relation: Relation
    family: Family
    tower: Tower
    induction: Induction
    identities: tuple[Proof, ...]
    congruences: tuple[Proof, ...]

    def premises(self) -> list[Proof]:
        """The identities, and then the congruences."""
        return [*self.identities, *self.congruences]

    def phrase(self) -> str:
        """For the reason of a verdict."""
        t = to_text(product_tree(self.tower.hauptmodul))
        return f"by induction on k with the modular equation of degree {self.family.prime} for {t}"


def _proofs(statements: Iterable[Statement], decide: Decide, subject: str) -> tuple[Proof, ...]:
    proofs = []
    for outcome in map(decide, statements):
        if outcome.proof is None:
            raise UnsupportedError(f"{subject} that the induction needs is {outcome.verdict}: {outcome.reason}")
        proofs.append(outcome.proof)
    return tuple(proofs)


def _with_tower(relation: Relation, family: Family, tower: Tower, decide: Decide) -> ByInduction:
    """The bounds are only guessed, so the verdict rests on the same test of them as a certificate does."""
    if (induction := induction_for(family, tower)) is None:
        raise UnsupportedError(f"no bounds were found on the powers of {family.prime} that reach the modulus")
    check_valuations(family, tower, induction)
    wanted = congruences(family, tower, induction.early, shortfalls(family, tower, induction))
    of_identities = _proofs(identities(family, tower), decide, "an identity")
    return ByInduction(relation, family, tower, induction, of_identities, _proofs(wanted, decide, "a congruence"))


def by_induction(relation: Relation, decide: Decide) -> ByInduction:
    """A proof of one of the `parts` of a family of congruences; else `UnsupportedError` says what is missing."""
    family = family_of(relation)
    reason = "no module over the polynomials in a Hauptmodul was found that holds its series and that the sifts keep"
    for tower in towers(family):
        try:
            return _with_tower(relation, family, tower, decide)
        except (UnsupportedError, RejectedError) as error:
            reason = str(error)
    raise UnsupportedError(reason)
