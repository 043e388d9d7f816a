"""The chip light's members as a row, over which its chases run.

Each member gets a place, as in a row of `nxp_led.chase`. But these places follow the
chip's Effect speed, and a member keeps its place in a chase while it is off or has an
effect of its own. The chase ends for all of them at once.
"""

from collections.abc import Sequence

from ..lights import chases
from ..lights.chases import Place
from ..lights.effects import RAINBOW
from ..lights.light import Light


class ChipRow:
    """Which chase the chip light runs, and each member's place in it."""

    def __init__(self, members: Sequence[Light]) -> None:
        """Run no chase yet. The members are in the order that chases run."""
        self._members = members
        self.chases = chases.offered(len(members))
        """The chases that fit this many members."""
        self.chase: str | None = None
        self.start = 0.0
        """When the last chase began, on the effect clock."""
        self.places: dict[Light, Place] = {}
        colored = [member for member in members if member.mixer.color_mode]
        self.rainbow_places = {
            member: Place(
                RAINBOW,
                position,
                len(colored),
                start=0.0,
                step_time=chases.usual_step_time(RAINBOW, len(colored)),
                on_effect_clock=True,
            )
            for position, member in enumerate(colored)
        }
        """The place that each colour member takes when it is given `rainbow`."""

    def run(self, chase: str | None, start: float = 0.0) -> None:
        """Run a chase, or with None end it."""
        self.chase, self.places = chase, {}
        if chase:
            self.start, length = start, len(self._members)
            self.places = {
                member: Place(chase, position, length, start, on_effect_clock=True)
                for position, member in enumerate(self._members)
            }
