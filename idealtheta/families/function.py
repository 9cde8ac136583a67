"""The protocol of a function of the language."""

from functools import cache
from inspect import signature
from typing import Any, ClassVar

from flint import acb

from idealtheta.errors import UnsupportedError
from idealtheta.families.value import Value
from idealtheta.language.tree import Expr


class Function:
    """What one row of `language.signatures` means. Its class stands in its family's file, and is found there by `name`.

    Both methods take the arguments of the call, converted by their kinds in the row:

    | Kind               | `in_atoms`                       | `interval` |
    |--------------------|----------------------------------|------------|
    | `LINEAR_FORM`      | the `Point`                      | `acb`      |
    | `AMPLITUDE` u      | the `Point` u/θ₃²                | `acb`, u   |
    | `EXPONENT` x       | the `Point` x/i                  | `acb`, x   |
    | `PERIOD`           | the `Period`                     | `acb`      |
    | `NOME`, `MONOMIAL` | the `QPower`                     | `acb`      |
    | `INTEGER`          | `int`                            | `int`      |
    | `VALUE`            | the `Value`                      | `acb`      |

    What a call leaves unsaid comes after them. A row that is `jacobi` adds the statement's τ, as a `PERIOD`, unless the
    call has a period or a nome; one that is `in_q` adds q, as a `NOME`; one with `primes` adds the keyword `derivative`.
    """

    name: str
    names: ClassVar[tuple[str, ...]] = ()
    """Those of several functions that one class serves. Each has an instance with its own `name`."""
    carries_root: ClassVar[bool] = False
    """Whether it holds a root of its nome x. Then it is a function of t, where x = exp(2πit), and takes that `PERIOD`."""
    cites: ClassVar[str] = ""
    """The classical theorem that its formula in the atoms takes as given, if that is more than its definition."""
    products: ClassVar[int] = 0
    """About how many infinite products its interval multiplies out. This only serves to estimate work."""

    def __init__(self, name: str | None = None) -> None:
        self.name = name or self.name

    def in_atoms(self, *arguments: Any, **options: Any) -> Value:
        """The function, exactly."""
        raise UnsupportedError(f"no method decides statements with the function {self.name}")

    def definition(self, *arguments: Expr) -> Expr | None:
        """The function in others, if it has no `in_atoms`. This takes the trees of the arguments as they are written."""
        return None

    def interval(self, *arguments: Any, **options: Any) -> acb:
        """An interval that holds its value, by Arb and independent of `in_atoms`; not finite outside the domain."""
        raise UnsupportedError(f"{self.name} has no numerical evaluation")

    @property
    def has_interval(self) -> bool:
        """Whether its class provides `interval`."""
        return type(self).interval is not Function.interval

    def takes(self, count: int, *keywords: str) -> bool:
        """Whether its methods take so many arguments, and these keywords. A row may allow more than the class does."""
        return _takes(self, count, keywords)


@cache
def _takes(function: Function, count: int, keywords: tuple[str, ...]) -> bool:
    try:
        for method in (function.in_atoms, function.interval):
            signature(method).bind(*range(count), **dict.fromkeys(keywords))
    except TypeError:
        return False
    return True
