"""The only door to FLINT's settings, which are global to the process.

All arithmetic with Arb's balls, and all printing of them, stands within `working_precision`. It lets one thread in at a
time and leaves the settings as it found them. A thread of the user's can still change them in the middle. Ball
arithmetic is rigorous at any precision, so that only widens a result; and `series_coefficient` never reads a term that
was cut off.
"""

import os
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from threading import RLock

from flint import acb, acb_series, ctx

_lock = RLock()
_BITS: ContextVar[int] = ContextVar("bits")


def _renew_lock() -> None:
    """A forked process has none of the other threads, so it must not wait for one."""
    global _lock
    _lock = RLock()


if hasattr(os, "register_at_fork"):
    os.register_at_fork(after_in_child=_renew_lock)


@contextmanager
def working_precision(bits: int) -> Iterator[None]:
    """Compute with balls of so many bits, and print them in ASCII, within a `with` block. Blocks may nest."""
    with _lock:
        found = ctx.prec, ctx.unicode
        token = _BITS.set(bits)
        try:
            ctx.prec, ctx.unicode = bits, False
            yield
        finally:
            ctx.prec, ctx.unicode = found
            _BITS.reset(token)


def working_bits() -> int:
    """The precision that the innermost `working_precision` asked for; outside of any, that of FLINT."""
    return _BITS.get(None) or int(ctx.prec)


def series_coefficient(function: Callable[[acb_series], acb_series], point: acb, slope: acb, order: int) -> acb:
    """The coefficient of x^order in function(point + slope·x). It is not finite if the series fell short of it."""
    with _lock:
        found = ctx.cap
        try:
            ctx.cap = order + 1
            series = function(acb_series([point, slope], prec=order + 1))
        finally:
            ctx.cap = found
    return series[order] if series.prec > order else acb("nan")
