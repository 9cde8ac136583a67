"""The released path of `idealtheta.checker`."""

from idealtheta.checker import CheckResult, check

__all__ = ["CheckResult", "check"]
