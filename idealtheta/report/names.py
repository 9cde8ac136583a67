"""The letters that a proof introduces, and a printer that gives one to each atom that has no short name."""

from collections import Counter
from collections.abc import Iterator
from fractions import Fraction

from idealtheta.atoms.atom import Atom
from idealtheta.atoms.combination import Combination
from idealtheta.atoms.notation import Written
from idealtheta.atoms.points import Point, QPower
from idealtheta.families.printing import AtomPrinter, printer
from idealtheta.families.products import arguments_of
from idealtheta.families.theta_series import Theta
from idealtheta.fields.cyclotomic import Number, root_of_unity
from idealtheta.language import build
from idealtheta.language.tree import Call, Expr, Index, Nome, Num, Sum, Sym, walk

_N = Index("n")
_DISSECTIONS, _SUMS = ("S", "Y", "Z"), ("L", "Lambda", "M")
_LETTERS = {
    **dict.fromkeys(("sift", "opaque"), _DISSECTIONS),
    **dict.fromkeys(("lambert", "half", "formal"), _SUMS),
    "theta": ("Phi", "Psi", "Omega"),
    "root": ("y", "rho", "r"),
}


class FreshLetters:
    """Hands out letters that some expressions do not use."""

    def __init__(self, *trees: Expr) -> None:
        names = (node.name for node in walk(*trees) if isinstance(node, Sym | Index | Call))
        self._taken = {name.rstrip("0123456789") for name in names}
        self._chosen: dict[tuple[str, ...], str] = {}
        self._counts = Counter[str]()

    def choose(self, *wishes: str) -> str:
        """The first of these that is free. The same wishes get the same letter again."""
        if wishes not in self._chosen:
            candidates = [*wishes, *"ABCJMNPQXYZ"]
            self._chosen[wishes] = next((one for one in candidates if one not in self._taken), wishes[0] + "x")
            self._taken.add(self._chosen[wishes])
        return self._chosen[wishes]

    def numbered(self, *wishes: str) -> Sym:
        """That letter with its next index."""
        letter = self.choose(*wishes)
        self._counts[letter] += 1
        return Sym(f"{letter}{self._counts[letter]}")


def _is_named(a: Atom) -> bool:
    if isinstance(a, Theta):
        return not a.index and bool(a.order or not a.form)
    return a.kind in _LETTERS and not (a.kind == "root" and not a.body.atoms())


class PaperPrinter(AtomPrinter):
    """Writes with τ, η and powers of q. Dissections, theta series, other sums and roots become letters."""

    def __init__(self, nome: Nome, letters: FreshLetters) -> None:
        super().__init__(nome, in_tau=True)
        self.shows_q = True
        self._letters = letters
        self._names: dict[Atom, Sym] = {}
        self._undefined: list[Atom] = []

    def parts(self, a: Atom) -> Written:
        """As for any printer. The first call names the atom."""
        if _is_named(a):
            if a not in self._names:
                self._names[a] = self._letters.numbered(*_LETTERS[a.kind])
                self._undefined.append(a)
            return Written(base=self._names[a])
        if a.is_grade and (found := arguments_of(a)):
            return Written(base=Call("qpoch", tuple(map(self._monomial, found))))
        return a.written(self)

    def _monomial(self, x: QPower) -> Expr:
        wave = [Call("exp", (self.point(Point(x.form), build.IMAGINARY),))] if x.form else []
        return build.product(self.product(root_of_unity(x.turn % 1), [(build.Q, x.exponent)]), *wave)

    def _theta_series(self, a: Atom) -> Expr:
        """The sum over all integers n that defines the atom."""
        shifted = build.total([_N, build.number(a.alpha)]) if a.alpha else _N
        linear, quadratic = (a.beta + a.shift * a.alpha) % 1, Fraction(a.shift, 2)
        factors = [self.product(1, [(shifted, a.order)])]
        if 2 * linear == 1 and not quadratic:
            factors.insert(0, build.power(build.MINUS_ONE, _N))
        elif linear or quadratic:
            turns = build.total(self.product(2 * c, [(_N, e)]) for c, e in ((quadratic, 2), (linear, 1)) if c)
            factors.append(Call("exp", (build.product(build.PI, build.IMAGINARY, turns),)))
        factors.append(build.power(build.Q, self.product(Fraction(a.scale, 2), [(shifted, 2)])))
        if a.form:
            factors.append(Call("exp", (build.product(Num(2), build.IMAGINARY, shifted, self.point(Point(a.form))),)))
        return Sum(build.product(*factors), _N, None, None)

    def _meaning(self, a: Atom) -> Expr:
        if a.kind == "root":
            return a.written(self).base or build.ONE
        if a.kind == "theta" and a.order:
            return self._theta_series(a)
        return printer(self.nome).combination(Combination.of(a))

    def definitions(self) -> Iterator[tuple[Atom, Sym, Expr]]:
        """What the letters mean that have been written since the last call."""
        while self._undefined:
            a = self._undefined.pop(0)
            yield a, self._names[a], self._meaning(a)


def written_coefficient(write: AtomPrinter, a: Atom) -> Number:
    """The number that a printer takes out of an atom. Asking for it gives the atom no name."""
    return 1 if isinstance(write, PaperPrinter) and _is_named(a) else write.parts(a).coefficient
