"""The argument for a normal form in a module basis, in words and formulas."""

from collections.abc import Iterator

from idealtheta.atoms.combination import Combination
from idealtheta.families.printing import product
from idealtheta.fields.cyclotomic import Number
from idealtheta.language.build import total
from idealtheta.language.tree import Expr, Sym
from idealtheta.modular.eta_quotients import EtaPart
from idealtheta.proof.lemmas import Lemma
from idealtheta.proof.methods.module_basis import InModuleBasis
from idealtheta.proof.methods.valence import ByValence
from idealtheta.report.arguments import Narrator, sum_of_products, valence_argument
from idealtheta.report.document import Block, Math, Piece, indexed, math, say, show
from idealtheta.report.tables import group_math, rational_math
from idealtheta.samba.generators import Polynomial

_MOST_IN_FULL = 2  # of more relations than this, each gets one sentence and no table of orders


def _in_generators(polynomial: Polynomial, factor: Number = 1) -> Expr:
    """factor·polynomial, in x1, x2, …"""
    terms = sorted(polynomial.items(), key=lambda term: term[0], reverse=True)
    return total(product(c * factor, ((Sym(f"x{i}"), e) for i, e in enumerate(powers[1:], 1))) for powers, c in terms)


def _in_short(lemma: Lemma) -> list[Piece]:
    """Why a form is zero, as the end of a sentence about it."""
    if not isinstance(lemma, ByValence):
        first, *rest = (_in_short(step) for step in lemma.premises() if step)
        return ["is a sum of parts, of which one ", *first, *(x for part in rest for x in ("; one ", *part))]
    part = lemma.part.general() if isinstance(lemma.part, EtaPart) else lemma.part
    words: list[Piece] = ["has weight ", rational_math(part.weight), " on ", group_math(part.group)]
    words += [" and vanishes past its valence bound ", rational_math(part.bound)]
    if lemma.lowered:
        words += [", and is modular because its derivative in ", indexed("E", 2), " ", *_in_short(lemma.lowered)]
    return words


def _certification(narrator: Narrator, name: Math, lemma: Lemma, in_full: bool) -> Iterator[Block]:
    if in_full and isinstance(lemma, ByValence) and not lemma.lowered and not isinstance(lemma.part, EtaPart):
        yield say("To certify ", math(name, "= 0"), ", write it in the functions and clear its denominator.")
        yield from valence_argument(narrator, lemma.part)
    else:
        yield say("Cleared of its denominator, ", name, " ", *_in_short(lemma), ". So it is zero.")


def in_module_basis(narrator: Narrator, lemma: InModuleBasis) -> Iterator[Block]:
    """The generators, the polynomial in them, its division by the table, and why the relations used are true."""
    for a, evidence in lemma.vanishing.items():
        yield say("One function is zero by itself, a relation of the ring, and the terms that hold it drop out:")
        yield show(math("z"), "=", narrator.formula(Combination.of(a)))
        yield from _certification(narrator, math("z"), evidence, in_full=True)
    generators, factor, polynomial = lemma.presentation
    unit = narrator.tidying(lemma.polynomial)
    yield say("The quotients of the terms are products of powers of")
    for i, function in enumerate(generators.functions, 1):
        yield show(Sym(f"x{i}"), "=", narrator.formula(Combination({function: 1})))
    yield say("Divided by ", math(narrator.formula(Combination({factor: 1}))), ", which is not zero, the left side is")
    yield show("P =", _in_generators(polynomial, unit))
    multiples = lemma.reduction.multiples
    names = [(indexed("c", i), indexed("g", i)) for i in range(1, len(multiples) + 1)]
    yield say(
        "The ring of these functions has a graded module basis, which was found from their series alone. Division by "
        "its multiplication table leaves the normal form 0: ",
        math("P =", sum_of_products(names)),
        ", with",
    )
    for (c, g), (cofactor, relation) in zip(names, multiples, strict=True):
        yield show(g, "=", _in_generators(relation.polynomial))
        yield show(c, "=", _in_generators(cofactor, unit))
    for (_, g), (_, relation) in zip(names, multiples, strict=True):
        yield from _certification(narrator, g, relation.evidence, len(multiples) <= _MOST_IN_FULL)
