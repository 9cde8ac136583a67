"""What decided a lemma, and the one line that says so for a whole proof."""

from collections.abc import Iterable
from typing import NamedTuple

_MOST_DETAILS = 4


class Method(NamedTuple):
    """How one lemma was decided. A proof's `methods`, its `generators` and its reason are all read off these."""

    name: str
    """The entry of `methods`."""
    phrase: str
    """The words in the reason. The details of all lemmas with the same phrase follow it."""
    detail: str = ""
    generators: str = ""
    """The entry of `generators`, if there is one."""
    in_ring: bool = False
    """Whether it is a normal form, so that the premises only certify the ring's generators."""
    reduces: bool = False
    """Whether it only leads to other lemmas, so that the reason names it last."""
    cites: tuple[str, ...] = ()
    """The classical theorems that it takes as given, beyond the standing ones."""


NORMAL_FORM = "normal form 0 modulo"
CANCELLATION = Method("rewriting", "the terms cancel once each function is in canonical form")


def _listed(details: list[str]) -> str:
    if len(details) > _MOST_DETAILS:
        details = [*details[: _MOST_DETAILS - 1], f"{len(details) - _MOST_DETAILS + 1} more"]
    *first, last = details
    return f"{', '.join(first)} and {last}" if first else last


def _clauses(methods: Iterable[Method]) -> list[str]:
    details: dict[str, dict[str, None]] = {}
    for method in methods:
        details.setdefault(method.phrase, {})[method.detail] = None
    return [f"{phrase} {_listed(list(found))}".rstrip() for phrase, found in details.items()]


def in_words(methods: list[Method]) -> str:
    """The reason of a proof whose lemmas were decided in these ways."""
    deciding = _clauses(method for method in methods if not method.reduces)
    reducing = _clauses(method for method in methods if method.reduces)
    reason = "; ".join(deciding) or CANCELLATION.phrase
    return f"{reason}, after {' and '.join(reducing)}" if reducing else reason
