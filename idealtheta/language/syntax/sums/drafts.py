"""The domain of a sum or a product while its conditions are gathered, and what is settled once all are known."""

from collections.abc import Iterable, Sequence

from idealtheta.errors import InvalidInputError
from idealtheta.language import build
from idealtheta.language.domains import Domain, Point, ResidueCondition, moved
from idealtheta.language.names import bare, items_of, whole
from idealtheta.language.shapes import is_whole, letter_of
from idealtheta.language.syntax.grammar import Grammar
from idealtheta.language.syntax.sums.ranges import between
from idealtheta.language.tree import Between, Expr, Index, Num, free_indices

SIGNED_DIVISORS = "divisors are positive here; write a second sum for the negative ones"
_TAKEN_LETTERS = {bare(name): name for name in "ij"}
"""What these letters are read as, until they are known to be indices."""


def add_divisors(domain: Domain, index: Index, multiple: Expr) -> None:
    """Let an index run over the positive divisors of a number."""
    if (span := domain.span_of(index)) and span.first is None:
        raise InvalidInputError(SIGNED_DIVISORS)
    if isinstance(multiple, Num):
        whole(multiple, "a number whose divisors are summed", 1)
    domain.narrow(Between(index, build.ONE, multiple))
    domain.congruences.append(ResidueCondition(multiple, index))


def add_progression(domain: Domain, index: Index, first: Expr, last: Expr, step: Expr) -> None:
    """Let an index run from `first` in steps."""
    whole(step, "the step of a range", 1)
    domain.narrow(between(index, first, last))
    if step != build.ONE:
        domain.congruences.append(ResidueCondition(build.minus(index, first), step))


def add_values(domain: Domain, index: Index, values: Sequence[Expr]) -> None:
    """Let an index run over a list of integers."""
    numbers = sorted({int(value.value) for value in values if isinstance(value, Num) and is_whole(value)})
    if len(numbers) < len(values):
        raise InvalidInputError("the values of an index must be different integers")
    first, last = numbers[0], numbers[-1]
    domain.narrow(Between(index, Num(first), Num(last)))
    domain.congruences.append(ResidueCondition(index, Num(last - first + 1), tuple(numbers)))


class Draft:
    """A domain, with the conditions that wait for the ranges of their letters."""

    def __init__(self, parser: Grammar, domain: Domain) -> None:
        self.parser, self.domain = parser, domain
        self.unequal: list[tuple[Expr, Expr]] = []
        self.additions: list[tuple[Index, Index, Expr]] = []
        """The i, j and n of each i + j = n."""

    def _as_indices(self, node: Expr) -> Expr:
        """An expression that was read before some of its letters were known to be indices."""
        meanings = {bare(index.name): index for index in self.domain.indices}
        return build.rewrite(node, lambda part: meanings.get(part, part) if not isinstance(part, Index) else part)

    def _point(self, subject: Expr, value: Expr) -> Point:
        """The point that `subject ≠ value` excludes. Of two indices, the inner one avoids the outer."""
        indices = self.domain.indices
        subjects, values = items_of(self._as_indices(subject)), items_of(self._as_indices(value))
        if subjects[0] in indices and values[0] in indices[indices.index(subjects[0]) :]:
            subjects, values = values, subjects
        if values == (build.ZERO,):
            values *= len(subjects)
        point = {index: x for index, x in zip(subjects, values, strict=False) if isinstance(index, Index)}
        is_point = len(point) == len(subjects) == len(values) and point.keys() <= {*indices}
        if not is_point or any(free_indices(x) & {*indices[indices.index(index) :]} for index, x in point.items()):
            raise InvalidInputError("before the sign != must stand an index of this sum, as in _{n != 0}")
        return point

    def _over_all_integers(self) -> None:
        """A letter of which only `n ≠ 0` is said runs over Z."""
        if not self.domain.spans and all(set(items_of(value)) == {build.ZERO} for _, value in self.unequal):
            subjects = (item for subject, _ in self.unequal for item in items_of(subject))
            self.domain.spans = [Between(index, None) for index in self._new_letters(subjects)]

    def over_positive_integers(self) -> None:
        """Let a letter that has only congruences run over N. A product in q over all integers would diverge."""
        if not (self.domain.spans or self.unequal):
            self.domain.naturals = self._new_letters(each.value for each in self.domain.congruences)
            self.domain.spans = [Between(index, build.ONE) for index in self.domain.naturals]

    def _new_letters(self, subjects: Iterable[Expr]) -> list[Index]:
        """An index for each expression that is a letter which nothing binds."""
        names = (letter_of(subject) or _TAKEN_LETTERS.get(subject) for subject in subjects)
        return [Index(name) for name in dict.fromkeys(names) if name and not self.parser.is_given(name)]

    def _solve(self, first: Index, second: Index, total: Expr) -> None:
        """Take j = n − i, for which both must have a least value."""
        domain = self.domain
        one, other = domain.span_of(first), domain.span_of(second)
        if not (one and other and one.first and isinstance(other.first, Num) and other.last is None):
            raise InvalidInputError(
                f"say from where {first.name} and {second.name} run, as in _{{i + j = n, i, j >= 0}}"
            )
        domain.spans.remove(other)
        domain.narrow(Between(first, None, moved(total, -int(other.first.value))))
        domain.values[second] = build.minus(total, first)

    def _drop_cofactors(self) -> None:
        """The b of ab = n needs no range, and may only be said to be positive."""
        for span in list(self.domain.spans):
            value = self.domain.values.get(span.index)
            if value is not None and span.index not in free_indices(value):
                if span != Between(span.index, build.ONE):
                    raise InvalidInputError("the factors in ab = n run over the positive integers")
                self.domain.spans.remove(span)

    def _sort(self) -> None:
        """Put a range after those of the indices that its ends hold."""
        waiting = self.domain.spans
        if len(waiting) > 1:
            ends = [[end and self._as_indices(end) for end in (span.first, span.last)] for span in waiting]
            waiting = [Between(span.index, *pair) for span, pair in zip(waiting, ends, strict=True)]
            if any(_needs(span, span) and not self.parser.is_given(span.index.name) for span in waiting):
                raise InvalidInputError("the range of an index cannot hold that index")
        self.domain.spans = []
        while waiting:
            ready = (span for span in waiting if not any(_needs(span, other) for other in waiting if other is not span))
            if (span := next(ready, None)) is None:
                raise InvalidInputError("the ranges of the indices depend on one another")
            waiting.remove(span)
            self.domain.spans.append(span)

    def finish(self) -> None:
        """Settle what needed the whole list."""
        domain = self.domain
        self._over_all_integers()
        self._drop_cofactors()
        for addition in self.additions:
            self._solve(*addition)
        self._sort()
        domain.values = {index: self._as_indices(value) for index, value in domain.values.items()}
        domain.congruences = [
            each._replace(value=self._as_indices(each.value), modulus=self._as_indices(each.modulus))
            for each in domain.congruences
        ]
        for congruence in domain.congruences:
            if free_indices(build.total((congruence.value, congruence.modulus))).isdisjoint(domain.indices):
                raise InvalidInputError("say from where the index runs, as in _{n >= 1, n odd}")
        domain.excluded += [self._point(*pair) for pair in self.unequal]
        if not domain.spans:
            raise InvalidInputError("say from where the index runs, as in _{n >= 1}")


def _needs(span: Between, other: Between) -> bool:
    """Whether the ends of a range hold the index of another."""
    return any(other.index in free_indices(end) for end in (span.first, span.last) if end)
