"""How input is refused."""

import difflib
from collections.abc import Iterable
from dataclasses import dataclass


@dataclass(frozen=True)
class Fault:
    file: str
    line: int | None
    path: str
    problem: str
    remedy: str

    def __str__(self) -> str:
        place = self.file if self.line is None else f"{self.file}:{self.line}"
        sentences = " ".join(_sentence(text) for text in (self.problem, self.remedy) if text)
        message = ": ".join(part for part in (place, self.path, sentences) if part)
        return "".join(c if c.isprintable() else ascii(c)[1:-1] for c in message)


class ProjectError(ValueError):
    """Input that is refused. `faults` holds everything that was found wrong with it."""

    def __init__(self, faults: Iterable[Fault]) -> None:
        self.faults = tuple(faults)
        super().__init__(self.faults)

    def __str__(self) -> str:
        return "\n".join(map(str, self.faults))


class Unreadable(Exception):
    """A fault in one value, raised by code that does not know where the value stands."""

    def __init__(self, problem: str, remedy: str) -> None:
        super().__init__(problem, remedy)
        self.problem, self.remedy = problem, remedy


def refusal(file: object, line: int | None, problem: str, remedy: str) -> ProjectError:
    """The error for a fault in a file as a whole."""
    return ProjectError([Fault(str(file), line, "", problem, remedy)])


def quote(text: str) -> str:
    return f"'{text if len(text) <= 80 else text[:77] + '...'}'"


def closest(word: str, choices: Iterable[str]) -> str | None:
    lowered = {choice.casefold(): choice for choice in choices}
    word = word.casefold()[:300]
    matches = difflib.get_close_matches(word, lowered, n=1, cutoff=0.7)
    matches = matches or [choice for choice in lowered if len(word) > 2 and word in choice]
    return lowered[matches[0]] if matches else None


def suggest(word: str, choices: Iterable[str]) -> str:
    """The remedy for a word that is not among the choices."""
    choices = list(choices)
    if match := closest(word, choices):
        return f"Did you mean '{match}'?"
    if not choices:
        return "None is defined"
    return f"Use one of: {', '.join(choices[:40])}{', ...' if len(choices) > 40 else ''}"


def _sentence(text: str) -> str:
    return text if text.endswith((".", "?")) else text + "."
