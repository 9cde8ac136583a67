"""The errors that reach users. Each message names its cause."""


class IdealThetaError(Exception):
    """Base of every error that idealtheta raises on purpose."""


class InvalidInputError(IdealThetaError, ValueError):
    """The input cannot be read, is ambiguous, or divides by zero. Its verdict is `invalid`."""


class UnsupportedError(IdealThetaError):
    """The input is outside the supported classes. Its verdict is `undecided`."""


class LimitError(UnsupportedError):
    """The input is past one of the `Limits`. Its verdict is `undecided`."""
