"""A budget counted in work, so that a search ends at the same place on every machine."""


class ExhaustedError(Exception):
    """The budget is spent."""


class Budget:
    """So many units of work. One unit is about one operation on an interval of a few hundred bits."""

    def __init__(self, units: int) -> None:
        self.units = units

    def spend(self, units: float) -> None:
        """Pay for work before it is done; what cannot be paid for costs nothing."""
        if not units <= self.units:
            raise ExhaustedError
        self.units -= int(units)
