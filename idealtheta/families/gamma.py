"""The gamma function. It has no atoms; `values/` knows its relations at rational numbers."""

from flint import acb

from idealtheta.families.function import Function


class GammaFunction(Function):
    """Γ(x)."""

    name = "gamma"

    def interval(self, x: acb) -> acb:
        return x.gamma()
