"""`discover`: which of the searches a question asks for."""

from collections.abc import Iterable
from fractions import Fraction

from idealtheta.bounds import whole_number
from idealtheta.discovery.findings import Discovery
from idealtheta.errors import InvalidInputError
from idealtheta.language import nome_of, read_expression

_CLASSES = {1: 1, "1": 1, "I": 1, 2: 2, "2": 2, "II": 2}
_MOST_TERMS = 24


def _building_blocks(theta_class: object, degree: int | Fraction | None) -> Discovery:
    from idealtheta.discovery.blocks import class_one, class_two

    if not isinstance(theta_class, int | str) or theta_class not in _CLASSES:
        raise InvalidInputError(f"building blocks are found in Class I or II, not {theta_class}")
    if _CLASSES[theta_class] == 2:
        return class_two(2 if degree is None else whole_number(degree, "the degree", 1))
    if degree is not None and (not isinstance(degree, int | float | Fraction) or 2 * degree % 1 or not degree > 0):
        raise InvalidInputError(f"a degree in Class I is a positive multiple of 1/2, not {degree}")
    return class_one(Fraction(3 if degree is None else degree))


def discover(
    expressions: Iterable[object] | None = None,
    *,
    theta_class: int | str | None = None,
    level: int | None = None,
    degree: int | Fraction | None = None,
    terms: int | None = None,
    nome: str | None = None,
) -> Discovery:
    """Find and prove all identities of one kind. Give one of these:

    - `expressions`: the linear relations among them, or with a `degree` the polynomial ones up to it; sparsest first.
    - `theta_class`, 1 or 2: Ye's building-block relations up to a `degree`.
    - `level`: its eta identities with at most so many `terms`, up to a `degree`.

    >>> list(discover(["theta2^4", "theta3^4", "theta4^4", "E4(tau)"]))
    ['theta2^4 + theta4^4 = theta3^4']
    >>> discover(level=60, degree=4)[0]
    'f1*f12*f15*f20 + q*f3*f4*f5*f60 = f2*f6*f10*f30'
    """
    if sum(choice is not None for choice in (expressions, theta_class, level)) != 1:
        raise InvalidInputError("discover takes exactly one of: a list of expressions, a class, a level")
    if terms is not None and level is None:
        raise InvalidInputError("the number of terms applies only to the eta identities of a level")
    if theta_class is not None:
        return _building_blocks(theta_class, degree)
    top = None if degree is None else whole_number(degree, "the degree", 1)
    if level is not None:
        from idealtheta.discovery.short_identities import short_identities

        size = None if terms is None else whole_number(terms, "the number of terms", 3)
        if size is not None and size > _MOST_TERMS:
            raise InvalidInputError(f"a short identity has at most {_MOST_TERMS} terms; `relations` gives longer ones")
        return short_identities(whole_number(level, "the level", 1), top, size)
    from idealtheta.discovery.relations import listed_relations

    if isinstance(expressions, str) or not isinstance(expressions, Iterable):
        raise InvalidInputError('discover takes a list of expressions, such as ["theta2^4", "theta3^4", "theta4^4"]')
    trees = [read_expression(expression) for expression in expressions]
    if not trees:
        raise InvalidInputError("the list of expressions is empty")
    return listed_relations(trees, nome_of(*trees, nome=nome), top)
