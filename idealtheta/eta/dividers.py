"""The `Divider` of each level, made once in a process, and only as far as the degrees that have been asked for."""

from math import inf
from typing import NamedTuple

from idealtheta.bounds import cached_under_limits
from idealtheta.eta import storage
from idealtheta.eta.division import Divider

_GROWTH = 1.5
"""A part of a basis that has to grow gets at least this many times its degree, so that a table makes it grow rarely."""


class _Known(NamedTuple):
    """A divider for the forms up to a degree, and whether its basis is proved rather than read."""

    divider: Divider
    degree: float
    is_proved: bool


@cached_under_limits(4)
def _levels() -> dict[int, _Known]:
    """What is known of each level. The limits bear on the certificates of generators."""
    return {}


def _stored(level: int, degree: int, *, whole: bool) -> _Known | None:
    """What a file holds, if it claims to reach the degree. One statement alone has no need of the `whole`."""
    reach, lines = storage.stored_lines(level) or (-1, [])
    if reach < degree:
        return None
    if not whole:
        reach, lines = degree, storage.lines_up_to(degree, lines)
    return _Known(Divider(level, lines), reach, storage.is_trivial(level))


def _proved(level: int, degree: int) -> _Known:
    from idealtheta.eta.bases import proved_part

    basis, complete = proved_part(level, degree)
    divider = Divider(level, list(map(storage.write_element, basis)))
    return _Known(divider, inf if complete else degree, True)


def divider_for(level: int, degree: int, *, proved: bool = False) -> Divider:
    """A divider for forms of this degree. Its basis may be a file's, and so false or incomplete, unless `proved`."""
    levels = _levels()
    known = levels.get(level)
    if known is not None and known.degree >= degree and (known.is_proved or not proved):
        return known.divider
    stored = None if proved else _stored(level, degree, whole=known is not None)
    if known is not None and known.degree < degree:
        degree = max(degree, int(_GROWTH * known.degree))
    known = stored or _proved(level, degree)
    levels[level] = known
    return known.divider
