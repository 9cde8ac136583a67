"""The proof of a congruence as data for its certificate."""

from collections.abc import Mapping
from typing import Any

from idealtheta.atoms.combination import Combination
from idealtheta.congruence_proofs.divisibility import Divisibility
from idealtheta.congruence_proofs.frobenius import Frobenius
from idealtheta.congruence_proofs.sturm import OrbitCheck
from idealtheta.proof.lemmas import Lemma
from idealtheta.proof.methods.sturm import ByCongruence
from idealtheta.report.certificate.lemmas import RecordWriter


def _frobenius_record(factor: Frobenius) -> list[list[str]]:
    return [[str(delta), str(r)] for delta, r in factor.powers]


def _divisibility_record(writer: RecordWriter, proof: Divisibility, zeros: Mapping[Combination, Lemma | None]) -> Any:
    def content(inner: OrbitCheck | Divisibility) -> dict[str, Any]:
        if isinstance(inner, Divisibility):
            return {"sturm": _divisibility_record(writer, inner, zeros)}
        orbit = {"level": inner.level, "residues": list(inner.dissection.orbit), "last": str(inner.last_index)}
        frobenius = {"frobenius": _frobenius_record(inner.frobenius)} if inner.frobenius else {}
        return {"orbit": {"exponent": str(inner.exponent), **orbit, **frobenius}}

    bodies = [{"atom": writer.atom(a), "frobenius": _frobenius_record(factor)} for a, factor in proof.bodies.items()]
    return {
        "polynomial": writer.polynomial(proof.polynomial),
        "exponent": str(proof.exponent),
        "contents": [{"atom": writer.atom(a), **content(inner)} for a, inner in proof.contents.items()],
        **({"bodies": bodies} if bodies else {}),
        "lift": proof.lift,
        "moves": [[writer.monomial(monomial), str(r)] for monomial, r in proof.moves.items()],
        "scale": str(proof.scale),
        "forms": [
            {
                "power": form.power,
                "factor": writer.monomial(form.factor),
                "polynomial": writer.polynomial(form.part.polynomial),
                "valence": {
                    "scale": str(form.part.scale),
                    "level": form.part.level,
                    "diagonals": list(form.part.group.diagonals),
                    "weight": str(form.part.weight),
                    "bound": str(form.part.bound),
                    "lowered": writer.lemma(zeros[form.part.polynomial]),
                },
            }
            for form in proof.forms
        ],
    }


def goal_record(writer: RecordWriter, lemma: ByCongruence) -> dict[str, Any]:
    """The proof of a congruence in a certificate. It stands among the goals, and so no lemma can take it for a zero."""
    if lemma.primes is None:
        return {"modulus": str(lemma.modulus), "equal": writer.lemma(lemma.zeros[lemma.polynomial])}
    primes = [
        {
            "prime": str(at_prime.prime),
            "divisors": [_divisibility_record(writer, proof, lemma.zeros) for proof in at_prime.divisors],
            "numerator": _divisibility_record(writer, at_prime.numerator, lemma.zeros),
        }
        for at_prime in lemma.primes
    ]
    return {"modulus": str(lemma.modulus), "primes": primes}
