"""The limits on input and on work, and the way to change them."""

import sys
from collections.abc import Callable, Hashable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass
from functools import lru_cache, wraps
from numbers import Rational
from operator import index
from typing import BinaryIO, NamedTuple, SupportsIndex, TypeVar

from idealtheta.errors import InvalidInputError, LimitError


class Limits(NamedTuple):
    """Sizes past which idealtheta answers `undecided` and does not start the work."""

    line_length: int = 1_000_000
    nesting: int = 150
    exponent: int = 100_000
    derivative: int = 200
    level: int = 1_000_000
    series_length: int = 1_000_000
    expanded_size: int = 500_000
    precision: int = 1_000_000
    series_bits: int = 1_200_000_000
    tokens: int = 150_000
    file_size: int = 100_000_000


Result = TypeVar("Result")
_FRAMES_A_LEVEL = 14  # of Python's stack, for each level of nesting
_MOST_FRAMES = 10_000  # more could overflow the stack of C, which ends the process
_BYTES_AT_ONCE = 1 << 20
_REMEDY = ContextVar("remedy", default="raise it with --limit {}=N")
_CURRENT = ContextVar("limits", default=Limits())  # noqa: B039  (a tuple is immutable)


def current_limits() -> Limits:
    """The limits in force."""
    return _CURRENT.get()


def make_room(nesting: int) -> None:
    """Let Python's stack hold code that recurses into so many levels of a formula."""
    if (frames := min(_FRAMES_A_LEVEL * nesting, _MOST_FRAMES)) > sys.getrecursionlimit():
        sys.setrecursionlimit(frames)


@contextmanager
def limits(**changes: int) -> Iterator[Limits]:
    """Change some limits within a `with` block: `with limits(series_length=10**7): ...`.

    >>> import idealtheta
    >>> with limits(nesting=2):
    ...     idealtheta.prove("(((f1))) = f1").verdict
    'undecided'
    """
    for name in changes:
        if name not in Limits._fields:
            raise InvalidInputError(f"there is no limit called {name}; the limits are {', '.join(Limits._fields)}")
    token = _CURRENT.set(_CURRENT.get()._replace(**changes))
    make_room(_CURRENT.get().nesting)
    try:
        yield _CURRENT.get()
    finally:
        _CURRENT.reset(token)


@contextmanager
def fixed_limits() -> Iterator[None]:
    """For a user who cannot change the limits: within the block, messages name no option."""
    token = _REMEDY.set("the command line can raise the limit {}")
    make_room(_CURRENT.get().nesting)
    try:
        yield
    finally:
        _REMEDY.reset(token)


def remedy(name: str) -> str:
    """The end of a message about the limit of this name."""
    return _REMEDY.get().format(name)


def require(name: str, size: int, what: str) -> None:
    """Raise `LimitError` if `size`, which `what` describes, is past the limit called `name`."""
    limit: int = getattr(_CURRENT.get(), name)
    if size > limit:
        shown = f"{int(size):,}" if size < 10**18 else "astronomical"
        raise LimitError(f"{what} is {shown}, past the limit of {limit:,}; {remedy(name)}")


def cached_under_limits(size: int | None) -> Callable[[Callable[..., Result]], Callable[..., Result]]:
    """`lru_cache` for work that a limit may refuse. What was allowed under some limits is not served under others."""

    def decorate(function: Callable[..., Result]) -> Callable[..., Result]:
        @lru_cache(maxsize=size)
        def under(_: Limits, /, *arguments: Hashable, **named: Hashable) -> Result:
            return function(*arguments, **named)

        @wraps(function)
        def cached(*arguments: Hashable, **named: Hashable) -> Result:
            return under(_CURRENT.get(), *arguments, **named)

        cached.cache_clear = under.cache_clear  # type: ignore[attr-defined]
        return cached

    return decorate


def read_within_limit(stream: BinaryIO, name: str) -> bytes:
    """All that a file or a pipe holds, unless that is past the limit file_size. It may have no end."""
    limit, pieces, size = _CURRENT.get().file_size, [], 0
    while size <= limit and (piece := stream.read(_BYTES_AT_ONCE)):
        pieces.append(piece)
        size += len(piece)
    if size > limit:
        raise LimitError(f"{name} is past the limit of {limit:,} bytes; {remedy('file_size')}")
    return b"".join(pieces)


@dataclass
class _Allowance:
    """The work that one task has done so far."""

    what: str
    spent: int = 0


_ALLOWANCE: ContextVar[_Allowance | None] = ContextVar("allowance", default=None)


@contextmanager
def allowance(what: str) -> Iterator[None]:
    """Within the block, all that is passed to `spend` counts together against the limit expanded_size."""
    token = _ALLOWANCE.set(_ALLOWANCE.get() or _Allowance(what))
    try:
        yield
    finally:
        _ALLOWANCE.reset(token)


def spend(size: int) -> None:
    """Count some work against the `allowance` in force, if there is one."""
    if task := _ALLOWANCE.get():
        task.spent += size
        require("expanded_size", task.spent, task.what)


def whole_number(value: object, what: str, least: int) -> int:
    """An argument that must be an integer of any exact type, no smaller than `least`."""
    if isinstance(value, Rational) and value.denominator == 1 and not isinstance(value, bool):
        value = value.numerator
    if isinstance(value, bool) or not isinstance(value, SupportsIndex) or index(value) < least:
        raise InvalidInputError(f"{what} must be a whole number, at least {least}, not {value}")
    return index(value)


def checked_level(value: object) -> int:
    """An argument that must be a level."""
    level = whole_number(value, "the level", 1)
    require("level", level, "the level")
    return level
