"""What may be done to a process that runs nothing but idealtheta: that of the command, or of a worker."""

import gc

_OBJECTS_BETWEEN_COLLECTIONS = 100_000
_is_ours = False


def take_over() -> None:
    """Declare this process such a one. Imports and trees make many objects and few cycles, so the collector may rest."""
    global _is_ours
    _is_ours = True
    gc.set_threshold(_OBJECTS_BETWEEN_COLLECTIONS)


def is_ours() -> bool:
    """Whether `take_over` was called. If not, a caller's libraries may hold threads and locks that no copy could use."""
    return _is_ours
