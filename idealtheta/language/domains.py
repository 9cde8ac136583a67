"""A sum or a product over indices with conditions, written as sums or products over consecutive integers.

An excluded point splits its range. A congruence gives one range for each residue class, with 2n + 1 in place of an odd
n. So a term is never written at an index where it may have a pole. Only where the ends or the modulus are not numbers,
as for the divisors of n, does a congruence become a factor `divides(m, n - r)`.
"""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from itertools import product as cartesian
from math import lcm
from typing import NamedTuple, TypeAlias

from idealtheta.errors import InvalidInputError
from idealtheta.language import build
from idealtheta.language.binding import bound, substituted
from idealtheta.language.derived import ceiling, floor
from idealtheta.language.evident import is_undefined_at, value_at
from idealtheta.language.nodes import nodes_in
from idealtheta.language.shapes import is_whole
from idealtheta.language.tree import Add, Between, Call, Expr, Index, Mul, Num, Pow, Product, Sum, free_indices, walk

Kind: TypeAlias = type[Sum | Product]
FROM_0_OR_1 = "N may start at 0 or at 1; write n >= 0 or n >= 1"
_MOST_RESIDUES, _MOST_CLASSES = 4096, 48


def _plus(value: Expr, step: int) -> Expr:
    if isinstance(value, Num):
        return build.number(value.value + step)
    return build.total((value, Num(step))) if step else value


def moved(end: Expr, step: int) -> Expr:
    """`end + step`. An end such as n/2 is first rounded the other way, so that m < n/2 ends at the last such integer."""
    if step and isinstance(end, Mul) and build.split((end,))[0].denominator > 1:
        end = floor(end) if step > 0 else ceiling(end)
    return _plus(end, step)


class ResidueCondition(NamedTuple):
    """`value` has one of the `residues`, or with `negated` none of them."""

    value: Expr
    modulus: Expr
    residues: tuple[int, ...] = (0,)
    negated: bool = False

    def holds_at(self, point: Mapping[Index, int]) -> bool:
        """Whether a congruence with a number for its modulus holds at these indices."""
        value = value_at(self.value, point)
        assert value is not None and isinstance(self.modulus, Num)
        return any((value - residue) % self.modulus.value == 0 for residue in self.residues) != self.negated

    def weight(self) -> Expr:
        """1 where it holds, and else 0."""
        count = build.total(Call("divides", (self.modulus, _plus(self.value, -r))) for r in self.residues)
        return build.total((build.ONE, build.negative(count))) if self.negated else count


Point: TypeAlias = dict[Index, Expr]


class _Piece(NamedTuple):
    """Ranges from the outermost on, and what to put for some indices in the term."""

    spans: tuple[Between, ...]
    values: Mapping[Expr, Expr]


def _integer(end: Expr | None) -> int | None:
    return int(end.value) if isinstance(end, Num) else None


def _has_numbers_for_ends(span: Between) -> bool:
    return all(end is None or isinstance(end, Num) for end in (span.first, span.last))


def _holds(span: Between, value: Expr) -> bool:
    """Whether a value lies in a range."""
    if value in (span.first, span.last) or span.first is span.last is None:
        return True
    if not (is_whole(value) and _has_numbers_for_ends(span)):
        raise InvalidInputError(f"the excluded value of {span.index.name} may lie outside its range; split the range")
    first, number, last = _integer(span.first), _integer(value), _integer(span.last)
    assert number is not None
    return (first is None or first <= number) and (last is None or number <= last)


def _without(spans: tuple[Between, ...], point: Point) -> Iterator[tuple[Between, ...]]:
    """Disjoint boxes that cover a box but for one point, of which some coordinates may be left open."""
    if not all(_holds(span, point[span.index]) for span in spans if span.index in point):
        yield spans
        return
    fixed: list[Between] = []
    for at, span in enumerate(spans):
        if (value := point.get(span.index)) is None:
            fixed.append(span)
            continue
        if value != span.last:
            yield (*fixed, replace(span, first=moved(value, 1)), *spans[at + 1 :])
        if value != span.first:
            yield (*fixed, replace(span, last=moved(value, -1)), *spans[at + 1 :])
        fixed.append(Between(span.index, value, value))


def _is_polynomial(node: Expr, indices: set[Index]) -> bool:
    """Whether an expression is a polynomial of low degree over Z in some indices, and so periodic modulo anything."""
    powers = nodes_in(Pow, node)
    if not all(isinstance(power.base, Index) and power.exponent in (Num(2), Num(3)) for power in powers):
        return False
    return all(isinstance(part, Add | Mul | Pow) or is_whole(part) or part in indices for part in walk(node))


def _in_class(span: Between, residue: int, modulus: int) -> tuple[Between, Expr] | None:
    """The range of a new index that counts one residue class, and the old index in terms of it; None if it is empty."""
    first, last = _integer(span.first), _integer(span.last)
    if first is not None:
        start = first + (residue - first) % modulus
        if last is not None and last < start:
            return None
        if last is not None and last < start + modulus:
            return Between(span.index, Num(start), Num(start)), span.index
        counted = Between(span.index, build.ZERO, None if last is None else Num((last - start) // modulus))
    elif last is not None:
        start, counted = last - (last - residue) % modulus, Between(span.index, None, build.ZERO)
    else:
        start, counted = residue, span
    return counted, moved(build.product(Num(modulus), span.index), start)


def _classes(spans: tuple[Between, ...], congruences: Sequence[ResidueCondition]) -> list[_Piece] | None:
    """A piece for each class of residues that some congruences allow, unless there are too many."""
    moduli: dict[Index, int] = {}
    for congruence in congruences:
        for index in free_indices(congruence.value):
            moduli[index] = lcm(moduli.get(index, 1), _integer(congruence.modulus) or 1)
    periodic = [span for span in spans if span.index in moduli]
    if max(moduli.values(), default=1) ** len(periodic) > _MOST_RESIDUES:
        return None
    pieces = []
    for residues in cartesian(*(range(moduli[span.index]) for span in periodic)):
        point = {span.index: residue for span, residue in zip(periodic, residues, strict=True)}
        if not all(congruence.holds_at(point) for congruence in congruences):
            continue
        found = [_in_class(span, point[span.index], moduli[span.index]) for span in periodic]
        if None not in found:
            classes = list(filter(None, found))
            counted = {span.index: span for span, _ in classes}
            values: dict[Expr, Expr] = {span.index: value for span, value in classes}
            pieces.append(_Piece(tuple(counted.get(span.index, span) for span in spans), values))
    return pieces if len(pieces) <= _MOST_CLASSES else None


def _nested(kind: Kind, term: Expr, piece: _Piece) -> Expr:
    term = substituted(term, piece.values)
    for span in reversed(piece.spans):
        first, last = (end and substituted(end, piece.values) for end in (span.first, span.last))
        if first is not None and first == last:
            term = substituted(term, {span.index: first})
        else:
            term = bound(kind, term, span.index, first, last)
    return term


def _weighted(kind: Kind, term: Expr, weight: Expr) -> Expr:
    """The term where a weight is 1, and what changes nothing where it is 0."""
    return build.product(weight, term) if kind is Sum else build.power(term, weight)


@dataclass
class Domain:
    """Where the indices of one sum or product run."""

    spans: list[Between] = field(default_factory=list)
    """From the outermost on."""
    congruences: list[ResidueCondition] = field(default_factory=list)
    excluded: list[Point] = field(default_factory=list)
    values: dict[Expr, Expr] = field(default_factory=dict)
    """What to put for a letter: n + 1/2 for an n in Z + 1/2, and n/a for the b of ab = n."""
    naturals: list[Index] = field(default_factory=list)
    """Those in N. Their ranges start at 1, which the term must justify."""
    is_primed: bool = False

    @property
    def indices(self) -> list[Index]:
        """The letters that it binds."""
        determined = [index for index in self.values if isinstance(index, Index)]
        return list(dict.fromkeys([*(span.index for span in self.spans), *determined]))

    @property
    def scope(self) -> dict[str, Index]:
        """The same by their names."""
        return {index.name: index for index in self.indices}

    @property
    def is_over_divisors(self) -> bool:
        """Whether one of them divides a number."""
        return any(congruence.modulus in self.indices for congruence in self.congruences)

    @property
    def is_plain(self) -> bool:
        """Whether it is no more than its ranges."""
        return not (self.congruences or self.excluded or self.values or self.naturals or self.is_primed)

    def span_of(self, index: Index) -> Between | None:
        """The range of an index, if it has one."""
        return next((span for span in self.spans if span.index == index), None)

    def narrow(self, span: Between) -> None:
        """Add a range. A second one for the same index must settle an end that the first leaves open."""
        if (old := self.span_of(span.index)) is None:
            self.spans.append(span)
            return
        firsts = [end for end in (old.first, span.first) if end is not None]
        lasts = [end for end in (old.last, span.last) if end is not None]
        if all(map(is_whole, firsts)):
            firsts = sorted(firsts, key=lambda end: _integer(end) or 0)[-1:]
        if len(lasts) == 2:  # of two neighbours, the lesser
            before = [moved(end, -1) for end in lasts]
            lasts = [end for end in lasts if moved(end, 1) in lasts or end in before] or lasts
        if len(set(firsts)) > 1 or len(set(lasts)) > 1:
            raise InvalidInputError(f"there are two ranges for {span.index.name}")
        narrowed = Between(span.index, next(iter(firsts), None), next(iter(lasts), None))
        self.spans[self.spans.index(old)] = narrowed

    def _leaves_out_zero(self, index: Index) -> bool:
        """Whether a condition on an index fails at 0."""
        own = [each for each in self.congruences if each.value == index and is_whole(each.modulus)]
        is_excluded = {index: build.ZERO} in self.excluded or not all(each.holds_at({index: 0}) for each in own)
        return is_excluded and index not in self.values

    def _check_naturals(self, kind: Kind, term: Expr) -> None:
        """N starts at 1 if the term at 0 is undefined, changes nothing, or is a factor 0."""
        naturals = [index for index in self.naturals if not self._leaves_out_zero(index)]
        if not naturals or is_undefined_at(term, dict.fromkeys(naturals, 0)):
            return
        idle = (0,) if kind is Sum else (0, 1)
        if not all(is_undefined_at(term, {n: 0}) or value_at(term, {n: 0}) in idle for n in naturals):
            raise InvalidInputError(FROM_0_OR_1)

    def _origin(self, term: Expr) -> Point:
        """What a prime on the sign leaves out."""
        is_lattice = all(span.first is span.last is None for span in self.spans)
        if not (is_lattice and is_undefined_at(term, dict.fromkeys(self.indices, 0))):
            raise InvalidInputError("a prime may leave out a term or halve one; say which, as in _{n != 0}")
        return dict.fromkeys(self.indices, build.ZERO)

    def _boxes(self, term: Expr) -> list[tuple[Between, ...]]:
        boxes = [tuple(self.spans)]
        for point in [*self.excluded, self._origin(term)] if self.is_primed else self.excluded:
            if not point.keys().isdisjoint(self.values):
                raise InvalidInputError("only a value of an index that runs over integers can be excluded")
            boxes = [smaller for box in boxes for smaller in _without(box, point)]
        return boxes

    def _parts(self, kind: Kind, term: Expr, box: tuple[Between, ...]) -> Iterator[Expr]:
        numeric = {span.index for span in box if _has_numbers_for_ends(span)}
        congruences = [each._replace(value=substituted(each.value, self.values)) for each in self.congruences]
        periodic = [each for each in congruences if is_whole(each.modulus) and _is_polynomial(each.value, numeric)]
        if (pieces := _classes(box, periodic)) is None:
            periodic, pieces = [], [_Piece(box, {})]
        if weights := [each.weight() for each in congruences if each not in periodic]:
            unbounded = {span.index for span in box if span.first is None}
            if any(unbounded & free_indices(node) for node in walk(term) if build.denominator(node)):
                raise InvalidInputError("a term that the condition leaves out may have a pole; write 2*n + 1 for odd n")
            term = _weighted(kind, term, build.product(*weights))
        return (_nested(kind, term, piece) for piece in pieces)

    def parts(self, kind: Kind, term: Expr) -> Iterator[Expr]:
        """The sums whose sum is that of the term over the domain, or the same for products."""
        term = substituted(term, self.values)
        self._check_naturals(kind, term)
        for box in self._boxes(term):
            yield from self._parts(kind, term, box)
