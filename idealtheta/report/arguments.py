"""The argument for each kind of lemma, in words and formulas. The longer ones have files of their own."""

from collections.abc import Callable, Iterator
from typing import Any

from idealtheta.atoms.atom import Atom
from idealtheta.atoms.combination import Combination
from idealtheta.families.elementary import Symbol
from idealtheta.families.products import canonical_products, free_products
from idealtheta.families.roots import algebra
from idealtheta.families.weierstrass import without_weierstrass
from idealtheta.language import build
from idealtheta.language.tree import Expr
from idealtheta.proof.lemmas import Combined, Lemma
from idealtheta.proof.methods.level_ideal import InLevelIdeal
from idealtheta.proof.methods.module_basis import InModuleBasis
from idealtheta.proof.methods.rewriting import Rewritten
from idealtheta.proof.methods.roots import ByNorm, RootsReduced
from idealtheta.proof.methods.theta_ideal import InThetaIdeal
from idealtheta.proof.methods.valence import ByValence
from idealtheta.proof.methods.zeros import ByZeros
from idealtheta.report.document import Block, Piece, listed, math, say, show
from idealtheta.report.laws import TRIPLE_PRODUCT
from idealtheta.report.narrator import Narrator, written_terms
from idealtheta.report.outline import essence, is_long, is_summarised, summands
from idealtheta.report.prose import prose, tell
from idealtheta.report.tables import group_math
from idealtheta.report.theta_ideal import in_theta_ideal
from idealtheta.report.valence import by_valence, valence_summary
from idealtheta.report.zeros import by_zeros

_REWRITINGS: dict[str, tuple[Callable[[Combination], Combination], str]] = {
    "weierstrass": (without_weierstrass, "the expression for $wp$ in theta functions [DLMF, 23.6(i)]"),
    "products": (canonical_products, TRIPLE_PRODUCT),
    "free products": (free_products, "sorting the factors of the infinite products"),
}


def _images(p: Combination, rewrite: Callable[[Combination], Combination]) -> dict[Atom, Combination]:
    """What a rewriting of p puts for each atom that it changes. That may depend on the other atoms, so all go at once."""
    marks = {Symbol.of(name=f"[{i}]"): a for i, a in enumerate(p.atoms())}
    marked = rewrite(Combination.sum(Combination.of(mark) * Combination.of(a) for mark, a in marks.items()))
    images = {
        a: Combination({monomial - {(mark, 1)}: c for monomial, c in marked.terms.items() if (mark, 1) in monomial})
        for mark, a in marks.items()
    }
    return {a: image for a, image in images.items() if image != Combination.of(a)}


def _rewritten(narrator: Narrator, lemma: Rewritten) -> Iterator[Block]:
    rewrite, source = _REWRITINGS[lemma.rule]
    p = narrator.function(lemma)
    images = _images(p, rewrite)
    yield tell(f"By {source},")
    yield from narrator.rules(p, images.get)
    yield say("Hence")
    terms = (term.substituted(images.get) for term in written_terms(p))
    yield narrator.vanishing(narrator.symbol(lemma), terms, lemma.result)


def _roots_reduced(narrator: Narrator, lemma: RootsReduced) -> Iterator[Block]:
    for known in lemma.products:
        yield say("One radicand is a product:" if known.lemma is None else f"By {narrator.name(known.lemma)},")
        yield show(narrator.abridged(known.radicand), "=", narrator.formula(known.product))
    if lemma.products:
        yield say("Both sides start with the coefficient 1, so their roots are equal too.")
    yield tell(
        "With the whole powers taken out of the roots, @name is a product of powers of the radicands times a sum that "
        f"{narrator.because(lemma.result)}.",
        name=narrator.symbol(lemma),
    )


def _by_norm(narrator: Narrator, lemma: ByNorm) -> Iterator[Block]:
    name, count, p = narrator.symbol(lemma), lemma.count, lemma.polynomial
    roots = [math(narrator.atom(a)) for a in algebra.roots_in(p) if a.body == lemma.radicand]
    root = roots[0] if len(roots) == 1 else prose("the root of which @roots are powers", roots=listed(roots))
    if count == 2:
        change = "Changing the sign of @root in @name gives a conjugate"
    else:
        change = f"Multiplying @root by each $zeta != 1$ with $zeta^{count} = 1$ gives {count - 1} conjugates"
    yield tell(f"{change} of @name.", root=root, name=name)
    yield tell(
        f"The product of @name and its conjugate{'s' * (count > 2)} {narrator.because(lemma.norm)}. Convergent series in "
        f"a root of $q$ have no zero divisors, and the exact expansion of {'each' if count > 2 else 'the'} conjugate has "
        "a term that is not zero. So the factor that vanishes is @name.",
        name=name,
    )


def _cofactors(parts: list[tuple[Combination, Lemma]]) -> str:
    count = sum(len(cofactor.terms) for cofactor, _ in parts)
    return f"The cofactors, with {count:,} terms in all, are left to the certificate."


def _as_a_sum(narrator: Narrator, lemma: Lemma, opening: list[Piece]) -> Iterator[Block]:
    """The function as a sum of multiples of those of its premises."""
    name, unit = narrator.symbol(lemma), narrator.tidying(lemma.polynomial)
    parts = [(cofactor.scaled(unit), step) for cofactor, step in summands(lemma)]
    terms: list[Expr] = []
    if not is_long(*(cofactor for cofactor, _ in parts)):
        for cofactor, step in parts:
            if multiple := narrator.multiple(step.polynomial * cofactor, step):
                terms.append(multiple)
            elif (inner := essence(step)) in narrator.symbols and (ratio := narrator.cofactor(step.polynomial, inner)):
                terms.append(build.product(narrator.formula(cofactor * ratio), narrator.symbols[inner]))
    names = listed(dict.fromkeys(narrator.name(step) for _, step in parts))
    if len(terms) < len(parts):
        what = f"a sum of multiples of {len(parts):,} functions, which vanish"
        if len(parts) == 1:
            what = "a multiple of a function that vanishes"
        yield say(*opening, " writes ", name, f" as {what} by ", *names, ". ", _cofactors(parts))
        return
    yield say(*opening, " gives")
    yield show(name, "=", build.total(terms))
    yield say("which vanishes by ", *names, ".")


def _combined(narrator: Narrator, lemma: Combined) -> Iterator[Block]:
    return _as_a_sum(narrator, lemma, ["Collecting the terms"])


def _divided(narrator: Narrator, lemma: Lemma, opening: list[Piece]) -> Iterator[Block]:
    """A division by the relations of a ring that leaves no remainder."""
    if not is_summarised(lemma):
        yield from _as_a_sum(narrator, lemma, opening)
        return
    parts, name = summands(lemma), narrator.symbol(lemma)
    yield say(*opening, " writes ", name, f" as a sum of multiples of {len(parts):,} relations. ", _cofactors(parts))
    yield from valence_summary(lemma)


def _in_level_ideal(narrator: Narrator, lemma: InLevelIdeal) -> Iterator[Block]:
    opening = f"Division by the ideal of level {lemma.level} of the relations among eta functions [HR]"
    return _divided(narrator, lemma, prose(opening))


def _in_module_basis(narrator: Narrator, lemma: InModuleBasis) -> Iterator[Block]:
    opening = "Division by the multiplication table of a module basis [HPR] of a ring of modular functions on @group"
    return _divided(narrator, lemma, prose(opening, group=group_math(lemma.part.group)))


ARGUMENTS: dict[type, Callable[[Narrator, Any], Iterator[Block]]] = {
    InThetaIdeal: in_theta_ideal,
    ByValence: by_valence,
    ByZeros: by_zeros,
    Rewritten: _rewritten,
    RootsReduced: _roots_reduced,
    ByNorm: _by_norm,
    InLevelIdeal: _in_level_ideal,
    InModuleBasis: _in_module_basis,
    Combined: _combined,
}
