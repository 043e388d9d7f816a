"""What a check observes, and the verdict from comparing two observations."""

from enum import StrEnum, auto
import math
from typing import NamedTuple

# For rates, which come from an oscillator and are timed by a poll or a person.
TOLERANCE = 0.1


class SkippedError(Exception):
    """A check cannot tell anything here. The message says why."""


class Observation(NamedTuple):
    """What a chip did, in words."""

    text: str
    rate: float | None = None
    """If given, this is compared, and not the words."""

    def agrees_with(self, other: Observation) -> bool:
        """Tell whether two chips did the same."""
        if self.rate is None or other.rate is None:
            return self.text == other.text
        return math.isclose(self.rate, other.rate, rel_tol=TOLERANCE)


class Verdict(StrEnum):
    """What became of an inference."""

    CONFIRMED = auto()
    CONTRADICTED = auto()
    SKIPPED = auto()


class Finding(NamedTuple):
    """A verdict and its grounds."""

    verdict: Verdict
    grounds: str

    def line(self, name: str) -> str:
        """Return a line of the report."""
        return f"{self.verdict:<13}{name}: {self.grounds}"


def compare(real: Observation, simulated: Observation) -> Finding:
    """Judge the simulator by the real chip."""
    if real.agrees_with(simulated):
        return Finding(Verdict.CONFIRMED, real.text)
    return Finding(Verdict.CONTRADICTED, f"{real.text} (simulator: {simulated.text})")
