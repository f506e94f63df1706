"""The two ways in which a calculation is refused."""

from typing import NamedTuple, Self


class Problem(NamedTuple):
    field: str  # a dotted path such as "compound.shear_modulus"; empty if no single field is at fault
    message: str  # what is wrong, and the remedy

    def __str__(self) -> str:
        return f"{self.field}: {self.message}" if self.field else self.message


class InputError(ValueError):
    """Input that cannot be used. `problems` names each field at fault; `place` is the file or variant that holds it."""

    def __init__(self, *problems: Problem, place: str = "") -> None:
        super().__init__(*problems)
        self.problems, self.place = problems, place

    @classmethod
    def about(cls, field: str, message: str) -> Self:
        return cls(Problem(field, message))

    def within(self, place: str) -> "InputError":
        return InputError(*self.problems, place=f"{place}, {self.place}" if self.place else place)

    def placed(self, place: str) -> "InputError":
        """Unless it names its place already."""
        return self if self.place else self.within(place)

    def __str__(self) -> str:
        return "\n".join(f"{self.place}: {problem}" if self.place else str(problem) for problem in self.problems)


class SolverError(RuntimeError):
    """The input is valid, but no answer that can be trusted was found."""
