"""What a search for relations has proved so far, in case it cannot end."""

from idealtheta.groebner import Polynomial


class Findings:
    """Elements of the reduced degrevlex basis. All up to `degree` are among them."""

    def __init__(self) -> None:
        self.elements: list[Polynomial] = []
        self.degree = 0

    def add(self, element: Polynomial) -> None:
        """Note a proved element. It may come more than once."""
        self.elements.append(element)

    def reach(self, degree: int) -> None:
        """Note that no element up to this degree is missing."""
        self.degree = max(self.degree, degree)
