"""The commands for a held button, and for letting it go."""

from .effects import COLORLOOP
from .light import Light
from .look import Command
from .show import Show
from .tracks import Track


class Dimmer:
    """One light's dimming. Where a method returns None, there is nothing to do."""

    def __init__(self, show: Show, light: Light) -> None:
        """Start with the button up."""
        self._show = show
        self._light = light
        self._spared: list[Track] = []
        """A fade-out that the last dim left alone, and that its stop must too."""

    def dim(self, up: bool, duration: float, now: float) -> Command | None:
        """Ramp toward full or toward brightness 1, over a time for the whole range."""
        show, light = self._show, self._light
        shown, target = show.look(light, now, exact=True), 255 if up else 1
        self._spared = []
        almost_out = shown.brightness == 1 and show.rig.ends_off(light, now)
        if not up and (almost_out or not show.look(light, now).on):
            self._spared = show.rig.tracks(light)
            return None
        way = abs(target - (shown.brightness if shown.on else 1)) / 254
        return Command(brightness=target, transition=way * duration, dimming=True)

    def stop(self, now: float) -> Command | None:
        """Keep a fade where it is."""
        show, light = self._show, self._light
        spared, self._spared = self._spared, []
        tracks = show.rig.tracks(light)
        if not any(track.running(now) and track not in spared for track in tracks):
            return None
        on, brightness, color, effect, _ = show.look(light, now, exact=True)
        # Naming a colour would end a colour loop.
        color = None if effect == COLORLOOP else color
        return Command(on, brightness, color, transition=0)
