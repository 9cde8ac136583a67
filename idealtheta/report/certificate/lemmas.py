"""The atoms and the lemmas of a proof as data for its certificate."""

from collections.abc import Callable
from functools import cache
from typing import Any

from idealtheta.atoms.atom import Atom, Monomial
from idealtheta.atoms.combination import Combination
from idealtheta.atoms.points import Point
from idealtheta.families.dissections import Sift
from idealtheta.families.halves import HalfSum
from idealtheta.families.trees import free_variables
from idealtheta.fields import cyclotomic
from idealtheta.fields.cyclotomic import Cyclotomic, Number, root_of_unity
from idealtheta.language.tree import Num, Statement
from idealtheta.modular.valence import general
from idealtheta.proof.lemmas import Combined, Lemma
from idealtheta.proof.methods.level_ideal import InLevelIdeal
from idealtheta.proof.methods.module_basis import InModuleBasis
from idealtheta.proof.methods.rewriting import Rewritten
from idealtheta.proof.methods.roots import ByNorm, RootsReduced
from idealtheta.proof.methods.theta_ideal import InThetaIdeal
from idealtheta.proof.methods.valence import ByValence
from idealtheta.proof.methods.zeros import ByZeros
from idealtheta.proof.prover import Prover
from idealtheta.report.certificate.trees import tree_record
from idealtheta.theta import ring, rules
from idealtheta.theta.classes import Setting


@cache
def _analytic_proof(name: str, setting: Setting) -> Lemma | None:
    """A generator of the theta ideal, proved without the theta ideal."""
    return Prover("monomials", theta_ring=False).lemma(setting.in_atoms(ring.GENERATORS[name]))


def number_record(c: Number) -> Any:
    """A rational as text, and any other number as its pairs (turn, coefficient)."""
    return [[str(turn), str(x)] for turn, x in cyclotomic.terms(c)] if isinstance(c, Cyclotomic) else str(c)


class RecordWriter:
    """Collects the atoms and the lemmas of one certificate, each after all that it refers to."""

    def __init__(self) -> None:
        self.atoms: list[dict[str, Any]] = []
        self.lemmas: list[dict[str, Any]] = []
        self._atom_places: dict[Atom, int] = {}
        self._lemma_places: dict[Lemma, int] = {}

    def atom(self, a: Atom) -> int:
        """The place of an atom."""
        if a not in self._atom_places:
            record = {"kind": a.kind, **{name: self._field(a, name) for name in a.stored}}
            self._atom_places[a] = len(self.atoms)
            self.atoms.append(record)
        return self._atom_places[a]

    def _field(self, a: Atom, name: str) -> Any:
        if name == "form":
            return {variable: str(c) for variable, c in a.form}
        if name != "body":
            return a.order if name == "order" else str(getattr(a, name))
        if a.kind == "formal":
            variables = tuple(free_variables(a.body.tree))
            return tree_record(Statement((a.body.tree, Num(0)), a.body.nome, variables=variables))
        if a.kind == "root":
            return self.polynomial(a.body)
        if isinstance(a, HalfSum):
            return [[str(x.exponent), str(x.turn), {name: str(c) for name, c in x.form}] for x in a.body]
        if isinstance(a, Sift):
            return self.monomial(a.body)
        return [[self.polynomial(p), e] for p, e in [(a.body.numerator, 1), *a.body.factors.items()]]

    def monomial(self, monomial: Monomial) -> list[Any]:
        """Pairs (atom, exponent)."""
        ordered = sorted(monomial, key=lambda pair: pair[0].sort_key())
        return [[self.atom(a), int(e) if e.denominator == 1 else str(e)] for a, e in ordered]

    def polynomial(self, p: Combination) -> list[Any]:
        """Pairs (coefficient, monomial)."""
        return [[number_record(c), self.monomial(monomial)] for monomial, c in p.sorted_terms()]

    def lemma(self, lemma: Lemma | None) -> int | None:
        """The place of a lemma."""
        if lemma is None:
            return None
        if lemma not in self._lemma_places:
            method, details = _METHODS[type(lemma)]
            record = {"method": method, "polynomial": self.polynomial(lemma.polynomial), **details(self, lemma)}
            self._lemma_places[lemma] = len(self.lemmas)
            self.lemmas.append(record)
        return self._lemma_places[lemma]


def _in_theta_ideal(writer: RecordWriter, lemma: InThetaIdeal) -> dict[str, Any]:
    setting = lemma.setting
    divisions = setting.divisions(lemma.polynomial)
    cofactors = {
        name: Combination.sum(
            rules.in_symbols(division.cofactors[i]).scaled(root_of_unity(turn), outside)
            for (outside, turn), division in divisions.items()
        )
        for i, name in enumerate(ring.GENERATORS)
    }
    applied = sorted((a for a in lemma.polynomial.atoms() if not a.is_grade), key=Atom.sort_key)
    return {
        "variable": setting.variable,
        "slope": str(setting.slope),
        "scale": str(setting.scale),
        "rules": [
            {"atom": writer.atom(a), "value": writer.polynomial(rules.in_symbols(value).scaled(c))}
            for a in applied
            for c, value in [setting.rule(a)]
        ],
        "summands": [
            {
                "cofactor": writer.polynomial(cofactor),
                "generator": writer.polynomial(rules.in_symbols(ring.GENERATORS[name])),
                "lemma": writer.lemma(_analytic_proof(name, setting)),
            }
            for name, cofactor in cofactors.items()
            if cofactor
        ],
    }


def _in_module_basis(writer: RecordWriter, lemma: InModuleBasis) -> dict[str, Any]:
    denominator = lemma.denominator()
    return {
        "denominator": writer.monomial(denominator),
        "summands": [
            {"cofactor": writer.polynomial(cofactor.scaled(1, denominator)), "lemma": writer.lemma(relation)}
            for cofactor, relation in lemma.summands()
        ],
    }


def _by_valence(writer: RecordWriter, lemma: ByValence) -> dict[str, Any]:
    part = general(lemma.part)
    return {
        "scale": str(part.scale),
        "level": part.level,
        "diagonals": list(part.group.diagonals),
        "weight": str(part.weight),
        "bound": str(lemma.part.bound),
        "lowered": writer.lemma(lemma.lowered),
    }


def _point(point: Point) -> dict[str, Any]:
    return {"form": {name: str(c) for name, c in point.form}, "tau": str(point.tau), "real": str(point.real)}


def _by_zeros(writer: RecordWriter, lemma: ByZeros) -> dict[str, Any]:
    return {
        "variable": lemma.lattice.variable,
        "periods": [str(lemma.lattice.real), str(lemma.lattice.tau)],
        "zeros": lemma.zeros,
        "lowered": writer.lemma(lemma.lowered),
        "points": [{**_point(point), "lemmas": list(map(writer.lemma, steps))} for point, steps in lemma.points],
    }


def _rewritten(writer: RecordWriter, lemma: Rewritten) -> dict[str, Any]:
    return {"rule": lemma.rule, "lemma": writer.lemma(lemma.result)}


def _roots_reduced(writer: RecordWriter, lemma: RootsReduced) -> dict[str, Any]:
    products = [
        {
            "radicand": writer.polynomial(known.radicand),
            "product": writer.monomial(*known.product.terms),
            "lemma": writer.lemma(known.lemma),
        }
        for known in lemma.products
    ]
    return {"products": products, "lemma": writer.lemma(lemma.result)}


def _by_norm(writer: RecordWriter, lemma: ByNorm) -> dict[str, Any]:
    return {"radicand": writer.polynomial(lemma.radicand), "count": lemma.count, "lemma": writer.lemma(lemma.norm)}


def _combined(writer: RecordWriter, lemma: Combined | InLevelIdeal) -> dict[str, Any]:
    return {"summands": [{"cofactor": writer.polynomial(c), "lemma": writer.lemma(g)} for c, g in lemma.summands]}


_METHODS: dict[type, tuple[str, Callable[[RecordWriter, Any], dict[str, Any]]]] = {
    InThetaIdeal: ("theta-ideal", _in_theta_ideal),
    InModuleBasis: ("module-basis", _in_module_basis),
    ByValence: ("valence", _by_valence),
    ByZeros: ("zeros", _by_zeros),
    Rewritten: ("rewrite", _rewritten),
    RootsReduced: ("roots", _roots_reduced),
    ByNorm: ("norm", _by_norm),
    InLevelIdeal: ("combination", _combined),
    Combined: ("combination", _combined),
}
