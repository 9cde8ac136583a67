"""Maps between polynomial rings and their quotients that fix the field."""

from collections.abc import Iterable, Mapping
from functools import cached_property
from typing import Any, TypeAlias, overload

from idealtheta.errors import InvalidInputError, UnsupportedError
from idealtheta.fields.printing import monomial_latex
from idealtheta.groebner.ideal import Ideal, LaurentIdeal
from idealtheta.groebner.orders import block
from idealtheta.groebner.quotients import QuotientRing, ResidueClass
from idealtheta.groebner.ring import Polynomial, PolynomialRing

_AnyRing: TypeAlias = PolynomialRing | QuotientRing


def _relations(ring: _AnyRing) -> Ideal:
    """The I of a ring R/I."""
    if isinstance(ring, QuotientRing):
        return ring.ideal
    if isinstance(ring, PolynomialRing):
        return Ideal(ring, [])
    raise InvalidInputError(f"a map joins two polynomial rings or quotient rings, not {ring!r}")


def _representative(element: Polynomial | ResidueClass) -> Polynomial:
    return element.representative if isinstance(element, ResidueClass) else element


class RingMap:
    """The map that sends the variables of `source` to `images` in `target`. Either ring may be a `QuotientRing`.

    Give the images as a list, or by name; a variable that is not named goes to the one of the same name.
    An ideal of R/I is given, and returned, as an ideal of R.

    >>> cusp = RingMap(PolynomialRing("x, y"), PolynomialRing("t"), ["t^2", "t^3"])
    >>> cusp("x*y + 1"), cusp.kernel()
    (t^5 + 1, Ideal(x^3 - y^2) of Q[x, y])
    """

    def __init__(self, source: _AnyRing, target: _AnyRing, images: Iterable[object] | Mapping[Any, object]) -> None:
        self.source, self.target = source, target
        self._source_ring, self._target_ring = _relations(source).ring, _relations(target).ring
        names = self._source_ring.names
        if self._source_ring.field != self._target_ring.field:
            raise InvalidInputError(f"a map needs one field, but joins {source} and {target}")
        if isinstance(images, Mapping):
            named = self._source_ring._by_name(images)
            images = [named.get(name, name) for name in names]
        if isinstance(images, str) or not isinstance(images, Iterable):
            raise InvalidInputError("give the images of the variables as a list or a dictionary")
        self.images = tuple(target(image) for image in images)
        if len(self.images) != len(names):
            raise InvalidInputError(f"{source} has {len(names)} variables, but there are {len(self.images)} images")
        for relation in _relations(source).generators:
            if image := self._image(relation):
                raise InvalidInputError(f"there is no such map: {relation} is 0 in {source}, but would go to {image}")

    def _image(self, p: Polynomial) -> Polynomial | ResidueClass:
        values = dict(zip(self._source_ring.names, map(_representative, self.images), strict=True))
        return self.target(p.substitute(values, self._target_ring))

    def __call__(self, p: object) -> Any:
        """The image of an element, or the ideal that the image of an ideal generates."""
        if isinstance(p, LaurentIdeal):
            raise UnsupportedError("a map takes no Laurent ideal, since the images of the variables need not be units")
        if isinstance(p, Ideal):
            images = [_representative(self(f)) for f in p.generators]
            return Ideal(self._target_ring, images) + _relations(self.target)
        return self._image(_representative(self.source(p)))

    def _graph_modulo(self, relations: Iterable[Polynomial]) -> Ideal:
        """The ideal of the relations and of all x − image(x), in an order that eliminates the target's variables.

        These come first, under new names. The kernel and the preimages are read off its basis: Adams and Loustaunau,
        "An introduction to Gröbner bases", section 2.4.
        """
        source, size = self._source_ring, len(self._target_ring.names)
        order = block((size, "degrevlex"), (len(source.names), source.order))
        ring = PolynomialRing([*source._fresh_names(size), *source.names], source.field, order)
        images = [_on_the_left(_representative(image), ring) for image in self.images]
        differences = [x - image for x, image in zip(ring.gens[size:], images, strict=True)]
        return Ideal(ring, [*(_on_the_left(p, ring) for p in relations), *differences])

    @cached_property
    def _graph(self) -> Ideal:
        return self._graph_modulo(_relations(self.target).generators)

    def _in_the_source(self, p: Polynomial) -> bool:
        """Whether a polynomial of the graph's ring is free of the target's variables."""
        return not p or not any(p.leading_monomial[: len(self._target_ring.names)])

    def _eliminated(self, graph: Ideal) -> Ideal:
        remaining = [p for p in graph.groebner_basis() if self._in_the_source(p)]
        return Ideal.from_groebner_basis(self._source_ring, remaining)

    def _rewritten(self, p: object) -> Polynomial:
        return self._graph.normal_form(_on_the_left(_representative(self.target(p)), self._graph.ring))

    def kernel(self) -> Ideal:
        """The ideal of all polynomial relations among the images.

        >>> RingMap(PolynomialRing("a, b, c"), PolynomialRing("x, y"), ["x^2", "x*y", "y^2"]).kernel()
        Ideal(b^2 - a*c) of Q[a, b, c]
        """
        return self._eliminated(self._graph)

    def has_preimage(self, p: object) -> bool:
        """Whether an element of the target is a polynomial in the images.

        >>> cusp = RingMap(PolynomialRing("x, y"), PolynomialRing("t"), ["t^2", "t^3"])
        >>> cusp.has_preimage("t^7"), cusp.has_preimage("t")
        (True, False)
        """
        return self._in_the_source(self._rewritten(p))

    @overload
    def preimage(self, value: Ideal) -> Ideal: ...
    @overload
    def preimage(self, value: object) -> Any: ...
    def preimage(self, value: object) -> Any:
        """Of an ideal, all that is sent into it. Of an element, the one preimage that is reduced modulo the kernel.

        >>> symmetric = RingMap(PolynomialRing("s, p"), PolynomialRing("x, y"), ["x + y", "x*y"])
        >>> symmetric.preimage("x^3 + y^3")
        s^3 - 3*s*p
        >>> symmetric.preimage(Ideal(symmetric.target, ["x - y"]))
        Ideal(s^2 - 4*p) of Q[s, p]
        """
        if isinstance(value, Ideal):
            target = self._target_ring
            if (value.ring.field, set(value.variables)) != (target.field, set(target.names)):
                raise InvalidInputError(f"the preimage needs an ideal of {target}, not one of {value.ring}")
            relations = _relations(self.target) + value
            return self._eliminated(self._graph_modulo(relations.generators))
        if not self._in_the_source(rewritten := self._rewritten(value)):
            raise InvalidInputError(f"{value} is not in the image of the map")
        return self.source(rewritten)

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, RingMap):
            return NotImplemented
        return (self.source, self.target, self.images) == (other.source, other.target, other.images)

    def __hash__(self) -> int:
        return hash((self.source, self.target, self.images))

    def __repr__(self) -> str:
        rules = ", ".join(f"{name} -> {p}" for name, p in zip(self._source_ring.names, self.images, strict=True))
        return f"RingMap({rules}) from {self.source} to {self.target}"

    def _repr_latex_(self) -> str:
        names = [monomial_latex([name], [1]) for name in self._source_ring.names]
        rules = r",\; ".join(rf"{name} \mapsto {p.latex()}" for name, p in zip(names, self.images, strict=True))
        return f"${rules}$"


def _on_the_left(p: Polynomial, ring: PolynomialRing) -> Polynomial:
    """The polynomial in the first variables of a larger ring, whatever their names."""
    padding = (0,) * (len(ring.names) - len(p.ring.names))
    return ring._from_terms({m + padding: c for m, c in p.terms()})
