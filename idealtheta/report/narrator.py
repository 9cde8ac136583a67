"""What the arguments for all kinds of lemmas share: writing a polynomial, and saying why one is zero."""

from collections.abc import Callable, Iterable, Iterator
from math import lcm, prod

from idealtheta.atoms.atom import Atom, Monomial
from idealtheta.atoms.combination import Combination, common_monomial, times
from idealtheta.families.printing import AtomPrinter
from idealtheta.fields.cyclotomic import Number, inverse, power
from idealtheta.fields.cyclotomic import terms as cyclotomic_terms
from idealtheta.language import build
from idealtheta.language.shapes import terms_of
from idealtheta.language.tree import Expr, Sym
from idealtheta.proof.lemmas import Lemma
from idealtheta.report.document import Block, Display, Math, MathPart, math, say, show
from idealtheta.report.names import FreshLetters, written_coefficient
from idealtheta.report.outline import essence, is_long

_FIRST_TERMS = 2
_MOST_RULES = 8
IN_THE_CERTIFICATE = Math(" (proved in the certificate)", r"\quad \text{(proved in the certificate)}")


def _omitted(count: int) -> Math:
    return Math(f"+ ... [{count:,} more terms]", rf"+ \cdots \text{{ [{count:,} more terms]}}", uses=("abridged",))


class Narrator:
    """Writes formulas with one printer. The lemmas that are stated have a letter for their function, and a number."""

    def __init__(self, printer: AtomPrinter, letters: FreshLetters) -> None:
        self.printer = printer
        self.letters = letters
        self.symbols: dict[Lemma, Sym] = {}
        self.numbers: dict[Lemma, int] = {}
        self.deferred: dict[Lemma, None] = {}
        """The lemmas that were used and are not stated."""

    def formula(self, p: Combination) -> Expr:
        """A polynomial in the atoms."""
        return self.printer.combination(p)

    def monomial(self, monomial: Monomial) -> Expr:
        """A product of atoms."""
        return self.formula(Combination({monomial: 1}))

    def atom(self, a: Atom) -> Expr:
        """One atom."""
        return self.formula(Combination.of(a))

    def abridged(self, p: Combination) -> Math:
        """The same, but of a long one only the first terms."""
        if not is_long(p) or len(p.terms) <= 2 * _FIRST_TERMS:
            return math(self.formula(p))
        first = Combination(dict(p.sorted_terms()[:_FIRST_TERMS]))
        return math(self.formula(first), _omitted(len(p.terms) - _FIRST_TERMS))

    def written(self, a: Atom) -> Combination:
        """The multiple of an atom that is written without a coefficient."""
        return Combination.of(a, 1, inverse(written_coefficient(self.printer, a)))

    def tidying(self, p: Combination) -> Number:
        """The constant that makes the first coefficient of p positive, as it is written, and the others small."""
        written = [
            prod((power(written_coefficient(self.printer, a), e) for a, e in monomial if not a.is_grade), start=c)
            for monomial, c in p.sorted_terms()
        ]
        unit = inverse(written[0])
        return unit * lcm(*(int(x.q) for c in written for _, x in cyclotomic_terms(c * unit)))

    def function(self, lemma: Lemma) -> Combination:
        """What a lemma says is zero."""
        return lemma.polynomial.scaled(self.tidying(lemma.polynomial))

    def symbol(self, lemma: Lemma) -> Math:
        """The letter for that."""
        return math(self.symbols[lemma])

    def name(self, lemma: Lemma) -> str:
        """What a sentence calls a lemma."""
        if (lemma := essence(lemma)) in self.numbers:
            return f"Lemma {self.numbers[lemma]}"
        self.deferred[lemma] = None
        return "a lemma of the certificate"

    def because(self, lemma: Lemma | None) -> str:
        """Why something vanishes."""
        return "cancels" if lemma is None else f"vanishes by {self.name(lemma)}"

    def cofactor(self, p: Combination, lemma: Lemma) -> Combination | None:
        """The single term that takes the function of a lemma to p."""
        known = self.function(lemma)
        if len(known.terms) != len(p.terms):
            return None
        shift = times(common_monomial(p.terms), common_monomial(known.terms), -1)
        monomial, c = next(iter(known.terms.items()))
        ratio = p.terms.get(times(monomial, shift), 0) * inverse(c)
        return Combination({shift: ratio}) if ratio and known.scaled(ratio, shift) == p else None

    def multiple(self, p: Combination, lemma: Lemma) -> Expr | None:
        """p as a multiple of the function of a lemma on it, if that is stated."""
        lemma = essence(lemma)
        if lemma in self.symbols and (cofactor := self.cofactor(p, lemma)):
            return build.product(self.formula(cofactor), self.symbols[lemma])
        return None

    def vanishing(self, left: MathPart, summands: Iterable[Combination], lemma: Lemma | None) -> Display:
        """The display "left = … = 0", for a sum that cancels or that a lemma is about."""
        parts = [p for p in summands if p]
        if lemma is None and parts and not is_long(*parts):
            trees = map(self.formula, parts)
            terms = (term for tree in trees for term in terms_of(tree))
            return show(left, "=", build.total(terms), "= 0")
        if lemma is None:
            return show(left, "= 0")
        total = Combination.sum(parts)
        if found := self.multiple(total, lemma):
            return show(left, "=", found, "= 0")
        self.deferred[essence(lemma)] = None
        return show(left, "=", self.abridged(total), "= 0", IN_THE_CERTIFICATE)

    def rules(
        self, p: Combination, image: Callable[[Atom], Combination | None], left: Callable[[Expr], MathPart] = math
    ) -> Iterator[Block]:
        """The display "left(atom) = image" for each atom of p that has an image. A long list is cut short."""
        atoms = sorted(p.atoms(), key=Atom.sort_key)
        images = [(a, found) for a in atoms if (found := image(a)) is not None]
        for a, found in images[:_MOST_RULES]:
            (unit,) = self.written(a).terms.values()
            yield show(left(self.formula(self.written(a))), "=", self.abridged(found.scaled(unit)))
        if len(images) > _MOST_RULES:
            yield say(f"and likewise for {len(images) - _MOST_RULES} more functions.")

    def derivation(self, p: Combination, sign: Math, derive: Callable[[Combination], Combination]) -> Iterator[Block]:
        """The `rules` of a derivation, for the atoms of p that it does not take to 0."""
        return self.rules(p, lambda a: derive(Combination.of(a)) or None, lambda tree: math(sign, tree))


def written_terms(p: Combination) -> list[Combination]:
    """The terms, in the order in which they are written."""
    return [Combination({monomial: c}) for monomial, c in p.sorted_terms()]
