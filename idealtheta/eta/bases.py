"""The basis of a level, with its proof. A file only saves work: what it says is proved again before it is believed.

The one exception is a basis whose digest stands in `digests`, which a test computes afresh.
"""

from __future__ import annotations

import warnings
from functools import partial
from typing import TYPE_CHECKING

from idealtheta.eta import storage
from idealtheta.eta.digests import DIGESTS, digest
from idealtheta.eta.storage import Basis, Checkpoint

if TYPE_CHECKING:
    from concurrent.futures import Executor

_confirmed: dict[int, str] = {}
"""The digest of each complete basis that this process has proved."""


def _degree(basis: Basis) -> int:
    return max(map(storage.degree_of_element, basis), default=0)


def _is_known(level: int, basis: Basis) -> bool:
    return storage.is_trivial(level) or digest(level, basis) in (DIGESTS.get(level), _confirmed.get(level))


def proved_basis(level: int, max_degree: int | None = None, executor: Executor | None = None) -> tuple[Basis, bool]:
    """The elements of the reduced basis up to `max_degree`, and whether they are proved to be all."""
    stored = storage.stored_basis(level)
    if stored is None:
        return _computed(level, max_degree, executor, storage.load_checkpoint(level, max_degree))
    if not _is_known(level, stored):
        goal = None if max_degree is None or max_degree >= _degree(stored) else max_degree
        basis, complete = _computed(level, goal, executor, Checkpoint(_degree(stored), stored), stored)
        if not complete:
            return basis, False
        stored = basis
    part = [element for element in stored if max_degree is None or storage.degree_of_element(element) <= max_degree]
    return part, len(part) == len(stored)


def proved_part(level: int, degree: int) -> tuple[Basis, bool]:
    """As `proved_basis`, but a part is cached too, as an unfinished run from which a later one goes on."""
    if storage.stored_basis(level) is not None:
        return proved_basis(level)
    start = storage.load_checkpoint(level, None)
    basis, complete = _computed(level, degree, None, start or storage.load_checkpoint(level, degree))
    if complete:
        storage.drop_checkpoint(level, None)
    elif start is None or start.degree <= degree:
        storage.store_checkpoint(level, None, Checkpoint(degree, basis))
    return basis, complete


def _computed(
    level: int, max_degree: int | None, executor: Executor | None, start: Checkpoint | None, stored: Basis | None = None
) -> tuple[Basis, bool]:
    """Run the engine, which checks `start` first, and cache a complete result unless it is the `stored` one."""
    from idealtheta.eta.engine import compute_basis

    save = partial(storage.store_checkpoint, level, max_degree)
    basis, complete = compute_basis(level, max_degree=max_degree, executor=executor, resume=start, save=save)
    if complete and basis:
        _confirmed[level] = digest(level, basis)
        is_stored = stored is not None and digest(level, stored) == _confirmed[level]
        if not is_stored and not storage.store_basis(level, basis):
            warnings.warn(f"level {level} is not cached: cannot write to {storage.cache_folder()}", stacklevel=4)
    storage.drop_checkpoint(level, max_degree)
    return basis, complete
