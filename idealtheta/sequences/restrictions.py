"""Conditions such as `n odd` or 24n ≡ 1 (mod 5ᵏ), which the reader makes a factor of each side, as changes of n and k."""

from collections import Counter
from collections.abc import Iterator, Sequence
from fractions import Fraction
from math import ceil, gcd
from typing import NamedTuple

from idealtheta.bounds import require
from idealtheta.errors import UnsupportedError
from idealtheta.language import build
from idealtheta.language.binding import substituted
from idealtheta.language.shapes import factors_of
from idealtheta.language.tree import Call, Expr, Index, Nome, free_indices, walk
from idealtheta.sequences.printing import index_tree
from idealtheta.sequences.reading import RelationReader, progression_of
from idealtheta.sequences.relations import Progression

COST_OF_A_CASE = 200  # in the units of the limit expanded_size
_SAME = Progression(Fraction(1), Fraction(0))


class Letters(NamedTuple):
    """The letters that run without end. A relation has its own n ≥ `first` and k ≥ 0, which give those of the statement."""

    n: Index | None
    k: Index | None
    first: int | None
    least_n: int | None
    """That of the statement. A relation may reach below it, and then claims more."""
    first_k: int
    k_step: int = 1
    place: Progression = _SAME

    def k_at(self, k: int) -> int:
        """The statement's k."""
        return self.first_k + self.k_step * k

    def n_at(self, n: int, k: int) -> int:
        """The statement's n."""
        return int(self.place(n, k))

    def last_n(self, statements_n: int, k: int) -> int:
        """The greatest n of the relation that does not pass one of the statement."""
        return (statements_n - self.n_at(0, k)) // (self.n_at(1, k) - self.n_at(0, k))

    def images(self) -> dict[Expr, Expr]:
        """The statement's letters in those of the relation, where they differ."""
        images: dict[Expr, Expr] = {}
        if self.k and (self.first_k, self.k_step) != (0, 1):
            images[self.k] = index_tree(Progression(Fraction(self.k_step), Fraction(self.first_k)), self.k)
        if self.n and self.place != _SAME:
            images[self.n] = index_tree(self.place, self.n, self.k or self.n)
        return images


def _common_conditions(sides: Sequence[Expr]) -> list[Expr]:
    """The factors made of `divides` that all sides but 0 share."""
    first, *others = [factors_of(side) for side in sides if side != build.ZERO] or [()]
    shared = [factor for factor in dict.fromkeys(first) if all(factor in factors for factors in others)]
    names = [{node.name for node in walk(factor) if isinstance(node, Call)} for factor in shared]
    return [factor for factor, used in zip(shared, names, strict=True) if used - {"kronecker"} == {"divides"}]


def _classes(conditions: Sequence[Expr], letter: Index, nome: Nome) -> tuple[int, list[int]] | None:
    """The period of a product of conditions on one letter, and the residues at which it is 1; elsewhere it must be 0."""
    try:
        scalar = RelationReader(letter, None, nome).scalar(build.product(*conditions))
    except UnsupportedError:
        return None
    values = list(map(scalar, range(scalar.period)))
    if scalar.degree or not set(values) <= {0, 1}:
        return None
    require("expanded_size", COST_OF_A_CASE * int(sum(values)), "the cost of the residue classes of a condition")
    return scalar.period, [r for r, value in enumerate(values) if value]


def _growing(condition: Expr, letters: Letters, nome: Nome) -> Iterator[Letters]:
    """a·n + b ≡ 0 modulo D = c·Mᵏ says n = D·n′ + (t·D − b)/a, where t·D ≡ b modulo a. And t is periodic in k."""
    assert isinstance(condition, Call), "a call of divides"
    read = RelationReader(letters.n, letters.k, nome)
    modulus, form = (progression_of(read.scalar(substituted(part, letters.images()))) for part in condition.args)
    a, b, c, ratio = form.slope, form.start, modulus.start, modulus.ratio
    is_whole = a.denominator == b.denominator == c.denominator == 1
    has_the_shape = not (modulus.slope or modulus.centre or form.ratio > 1)
    if not (has_the_shape and is_whole and min(a, c) >= 1 and gcd(int(a), int(c * ratio)) == 1):
        raise UnsupportedError("a condition is not a*n + b = 0 modulo c*M^k, with a prime to that modulus")
    require("expanded_size", COST_OF_A_CASE * int(a), "the cost of the residue classes of a condition")
    period = next(j for j in range(1, int(a) + 1) if (pow(ratio, j, int(a)) - 1) % a == 0)
    for j in range(period):
        divisor = c * ratio**j
        t = b * pow(int(divisor), -1, int(a)) % a
        place, first = Progression(divisor, t * divisor / a, ratio**period, -b / a), None
        if letters.first is not None:
            gap = letters.first + b / a  # n′ ≥ gap/D − t/a, which is least at the first k or tends to −t/a
            first = min(ceil(gap / divisor - t / a), int(gap > 0 and t == 0))
        yield letters._replace(first=first, first_k=letters.k_at(j), k_step=letters.k_step * period, place=place)


def _on_classes_of_k(letters: Letters, period: int, residues: list[int]) -> list[Letters]:
    firsts = sorted(letters.first_k + (r - letters.first_k) % period for r in residues)
    return [letters._replace(first_k=first, k_step=period) for first in firsts]


def _on_class_of_n(letters: Letters, period: int, residue: int) -> Letters:
    first = None if letters.first is None else -((residue - letters.first) // period)
    return letters._replace(first=first, place=Progression(Fraction(period), Fraction(residue)))


def _without(side: Expr, conditions: Sequence[Expr]) -> Expr:
    """Only the product of the conditions is known to be 1, so a second copy of one stays."""
    factors = Counter(factors_of(side)) - Counter(conditions)
    return build.product(*factors.elements())


def restricted(sides: Sequence[Expr], letters: Letters, nome: Nome) -> tuple[list[Expr], list[Letters]]:
    """The sides without some conditions, and changes of the letters whose values cover all at which those hold."""
    conditions, used, changes = _common_conditions(sides), list[Expr](), [letters]
    on_n = [condition for condition in conditions if free_indices(condition) == {letters.n}]
    on_k = [condition for condition in conditions if free_indices(condition) == {letters.k}]
    on_both = [condition for condition in conditions if free_indices(condition) == {letters.n, letters.k}]
    if letters.k and on_k and (found := _classes(on_k, letters.k, nome)):
        used, changes = used + on_k, _on_classes_of_k(letters, *found)
    if letters.n and letters.k and len(on_both) == 1 and isinstance(on_both[0], Call):
        used, changes = used + on_both, [finer for one in changes for finer in _growing(on_both[0], one, nome)]
    elif letters.n and on_n and (found := _classes(on_n, letters.n, nome)):
        used, changes = used + on_n, [_on_class_of_n(one, found[0], r) for one in changes for r in found[1]]
    return [_without(side, used) for side in sides], changes
