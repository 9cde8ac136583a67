"""The common generating functions, by name."""

import re
from collections.abc import Callable

from idealtheta.errors import InvalidInputError

_NAMED: dict[str, Callable[[int], str]] = {
    "partitions": lambda _: "1/f1",
    "overpartitions": lambda _: "f2/f1^2",
    "distinct-parts": lambda _: "f2/f1",
    "cubic-partitions": lambda _: "1/(f1*f2)",
    "K-cores": lambda k: f"f{k}^{k}/f1",
    "K-regular": lambda k: f"f{k}/f1",
    "K-colored": lambda k: f"1/f1^{k}",
    "broken-K-diamonds": lambda k: f"f2*f{2 * k + 1}/(f1^3*f{4 * k + 2})",
}
NAMES = tuple(_NAMED)
_FAMILY = re.compile(r"partition|core|regular|colou?red|diamond|distinct")


def _stem(name: str) -> str:
    """A name without its separators, plurals, and a last word "partitions"."""
    return re.sub(r"(?<=.)partition$", "", re.sub(r"[\s_-]|s\b", "", name).replace("colour", "color"))


def formula_of(text: str) -> str:
    """The formula for a name such as "overpartitions", "7-cores" or "broken 2-diamonds"; any other text as it is."""
    name = text.strip().lower()
    if not _FAMILY.search(name) or not re.fullmatch(r"[a-z0-9\s_-]+", name):
        return text
    numbers = re.findall(r"\d{1,7}", name)
    stem = _stem(re.sub(r"\d{1,7}", "K", name))
    for known, formula in _NAMED.items():
        if stem == _stem(known) and all(map(int, numbers)):
            return formula(int(numbers[0]) if numbers else 0)
    raise InvalidInputError(
        f"no generating function is called {text!r}; with a number K > 0 there are {', '.join(NAMES)}"
    )
