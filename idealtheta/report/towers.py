"""An induction by Watson's method, in words."""

from collections.abc import Callable, Iterator
from fractions import Fraction

from idealtheta.checker.valuations import SiftTable, shortfalls
from idealtheta.language import build, to_text
from idealtheta.language.tree import Expr, Index, Substitution, Sym
from idealtheta.proof.coefficients.towers.deciding import ByInduction
from idealtheta.proof.outcome import Proof
from idealtheta.report.document import Block, Math, Piece, math, show
from idealtheta.report.formulas import formula
from idealtheta.report.prose import tell
from idealtheta.report.valence import valence_summary
from idealtheta.sequences.relations import member
from idealtheta.sequences.towers import (
    TowerElement,
    element_tree,
    equation_sides,
    generator_trees,
    power_tree,
    product_tree,
)

StepNamer = Callable[[Proof], str]
"""Gives the name of the step in which a statement about series is proved."""

_T = Sym("t")


def _linear(**coefficients: int | Fraction) -> Expr:
    """A linear form in some letters, and in `one`."""
    terms = ((build.number(c), build.ONE if name == "one" else Index(name)) for name, c in coefficients.items() if c)
    return build.total(build.product(*term) for term in terms)


def _form(**coefficients: int | Fraction) -> str:
    return to_text(_linear(**coefficients))


def _sift(m: int | str, residue: int | str, series: Expr | Math) -> Math:
    inner = math(series)
    return Math(f"sift({inner.text}, {m}, {residue})", rf"U_{{{m},{residue}}}\left({inner.latex}\right)")


class _Paragraphs:
    """The paragraphs of one induction."""

    def __init__(self, part: ByInduction, name: StepNamer) -> None:
        self.part, self.name = part, name
        self.family, self.tower, self.induction = part.family, part.tower, part.induction
        self.prime = part.family.prime
        self.steps = range(part.tower.begin, part.tower.begin + len(part.tower.stages))

    def _letters(self, step: int) -> list[Sym]:
        """The names of the generators: A, or A1, A2, …, in the first stage, and B in the second."""
        letter, rank = "AB"[(step - self.steps.start) % len(self.steps)], len(self.tower.stage(step).generators)
        return [Sym(f"{letter}{number}" if rank > 1 else letter) for number in range(1, rank + 1)]

    def _element(self, element: TowerElement, step: int) -> Expr:
        return element_tree(element, self._letters(step), _T)

    def _when(self, step: int) -> str:
        return "" if len(self.steps) == 1 else f" for {'odd' if step % 2 else 'even'} $i$"

    def _power(self, exponent: int) -> str:
        return f"{self.prime}^{exponent}" if exponent > 1 else str(Fraction(self.prime) ** exponent)

    def series(self) -> Iterator[Block]:
        """The series whose coefficients the members are."""
        family, prime, terms = self.family, self.prime, []
        for source, term in zip(family.sources, self.part.relation.terms, strict=True):
            value = member(term.sequence, _linear(y=source.scale, one=source.centre))
            terms.append(build.product(build.number(source.factor), value))
        h = math(formula("h(y) =", "sequence"), build.total(terms))
        yield tell("We follow Watson's method [Watson]. Let @h, and", h=h)
        is_shifted = family.origin.denominator > 1
        yield show(formula(f"S_i = sum_(n in Z) h({prime}^i*{'(n + c_i)' if is_shifted else 'n'})*q^n"))
        if is_shifted:
            offsets = (f"$c_i = {family.offset(step)}${self._when(step)}" for step in self.steps)
            yield tell(f"where {', and '.join(offsets)}.")
        m, residue = family.place()
        yield tell(
            f"The member $k$ of the family follows if ${prime}^({_form(k=family.slope, one=family.exponent)})$ divides "
            f"the coefficient of $q^({_form(n=m, one=residue)})$ in $S_({_form(k=family.stride, one=family.step_of(0))})$ "
            f"for each integer $n${', the constant term aside' * bool(self.tower.constant)}. Put",
        )
        hauptmodul = product_tree(self.tower.hauptmodul)
        yield show(_T, "=", hauptmodul)
        yield show(Sym("T"), "=", Substitution(hauptmodul, build.Q, build.q_power(prime)))
        for step in self.steps:
            for letter, tree in zip(self._letters(step), generator_trees(family, self.tower, step), strict=True):
                yield show(letter, "=", tree)

    def identities(self) -> Iterator[Block]:
        """The modular equation, the first series and the first images."""
        tower, prime = self.tower, self.prime
        left, right = equation_sides(tower, _T, Sym("T"))
        yield tell(
            f"These series have integer coefficients, and $T$ is $t$ at $q^{prime}$. They satisfy the modular equation"
        )
        yield show(left, "=", right)
        constant = [build.number(tower.constant)] if tower.constant else []
        yield tell("The first series is")
        yield show(formula(f"S_{tower.begin} ="), build.total([*constant, self._element(tower.start, tower.begin)]))
        if constant:
            yield tell("That constant stays the constant term of each $S_i$. From here on we leave it out.")
        text = "If $X$ has the coefficient $x_n$ at $q^n$, let @sift be $sum_n x_(m*n + d)*q^n$."
        yield tell(text, sift=_sift("m", "d", math("X")))
        for step in self.steps:
            digit = self.family.digit(step)
            following = math(formula("S_(i + 1) ="), _sift(prime, digit, formula("S_i")))
            yield tell(f"We have @following{self._when(step)}, and", following=following)
            for letter, images in zip(self._letters(step), tower.stage(step).images, strict=True):
                for power, image in enumerate(images, tower.lowest):
                    sifted = _sift(prime, digit, power_tree(letter, _T, power))
                    yield show(sifted, "=", self._element(image, step + 1))
        yield tell(
            f"Each of these {len(self.part.identities)} identities is one among eta quotients and dissections of modular forms, "
            "on which the groups act as in [Radu]. Their proofs are left to the certificate."
        )
        yield from valence_summary(*(goal for proof in self.part.identities for goal in proof.goals))

    def estimate(self) -> Iterator[Block]:
        """The valuations in the image of each g·tʲ."""
        prime, rise, fall, rows = self.prime, self.induction.rise, self.induction.fall, self.induction.rows
        excess = min(SiftTable(self.tower, step, rows).least_excess(rise, fall) for step in self.steps)
        letters = [f"${letter.name}$" for step in self.steps for letter in self._letters(step)]
        g, h = "GH" if len(letters) > 1 else "AA"
        opening = f"Let $G$ and $H$ stand for any of {', '.join(letters)}. " if len(letters) > 1 else ""
        yield tell(
            f"{opening}A dissection modulo {prime} turns a factor $T$ into $t$. So the modular equation gives the image of "
            f"${g}*t^j$ from those for the {prime} previous $j$, as a combination of the ${h}*t^r$. Let $v$ be the exponent "
            f"of {prime} in a number. In that equation the coefficient of $T^r*t^({prime} - j)$ has "
            f"$v >= {_form(r=rise, j=-fall)}$. We compute the images for $0 <= j < {rows}$; none has a negative power of $t$. "
            f"In the last {prime} of them, and so by induction in all later ones, the coefficient of ${h}*t^r$ has",
        )
        yield show(formula("v >="), _linear(r=rise, j=-fall, one=excess))

    def _steep(self, letter: Sym, intercept: Fraction) -> Math:
        exponent, term = formula(_form(r=self.induction.rise, one=intercept)), formula(f"{letter.name}*t^r")
        return Math(
            f"{self.prime}^ceil({exponent.text})*{term.text}",
            rf"{self.prime}^{{\lceil {exponent.latex} \rceil}} {term.latex}",
        )

    def bounds(self) -> Iterator[Block]:
        """The lattices, and the induction on the step."""
        induction, begin = self.induction, self.tower.begin
        yield tell(
            f"We define modules $L_i$ over the ring of the fractions whose denominators are prime to {self.prime}."
        )
        for step, bound in enumerate(induction.bounds, begin):
            tails: list[Piece] = [
                piece for letter in self._letters(step) for piece in (", ", self._steep(letter, bound.intercept))
            ]
            ending = ", and by" if bound.basis else "."
            yield tell(f"Let $L_{step}$ be spanned by the @tails for $r >= {induction.head}${ending}", tails=tails[1:])
            yield from (show(self._element(element, step)) for element in bound.basis)
        yield tell(
            f"Further, let $L_(i + {induction.period}) = {self._power(induction.gain)}*L_i$ for "
            f"$i >= {begin + len(induction.bounds) - induction.period}$. The image of each series that spans $L_i$ lies "
            f"in $L_(i + 1)$: for the powers of $t$ below $t^{induction.rows}$ by the computed images, and for the "
            f"others by the estimate above. As $S_{begin}$ lies in $L_{begin}$, each later $S_i$ lies in $L_i$."
        )

    def conclusion(self) -> Iterator[Block]:
        """From the lattices to the members."""
        family, induction = self.family, self.induction
        early, made_up = self.part.congruences[: induction.early], self.part.congruences[induction.early :]
        for k, proof in enumerate(early):
            yield tell(f"The member $k = {k}$ follows from {self.name(proof)}.")
        members, (m, residue) = induction.period // family.stride, family.place()
        lacking = list(zip(shortfalls(family, self.tower, induction), made_up, strict=True))
        for k in range(induction.early, induction.early + members):
            step, exponent = family.step_of(k), family.slope * k + family.exponent
            own = [(shortfall, proof) for shortfall, proof in lacking if shortfall.step == step]
            ending = ", except the following. There it divides the coefficients that matter." if own else "."
            yield tell(
                f"For $k = {k}$, the modulus ${self._power(exponent)}$ divides each series that spans $L_{step}${ending}"
            )
            for (_, element, lack), proof in own:
                tree = self._element(element, step)
                multiple = build.product(build.number(Fraction(self.prime) ** (exponent - lack)), tree)
                text = f"For @multiple, {self.name(proof)} shows that ${self._power(lack)}$ divides @sift."
                yield tell(text, multiple=multiple, sift=_sift(m, residue % m, tree))
        yield tell(
            f"When $k$ grows by {members}, the modulus is multiplied by ${self._power(family.slope * members)}$, and "
            f"$L_i$ by ${self._power(induction.gain)}$. So every member holds."
        )


def induction_in_words(part: ByInduction, name: StepNamer) -> Iterator[Block]:
    """The tower, its bounds, and the members of the family."""
    paragraphs = _Paragraphs(part, name)
    for section in (
        paragraphs.series,
        paragraphs.identities,
        paragraphs.estimate,
        paragraphs.bounds,
        paragraphs.conclusion,
    ):
        yield from section()
