"""A light on a day cycle."""

from datetime import datetime

from homeassistant.util import dt as dt_util
import pytest

from ..bench import perceptual

SHORT_DAY = {
    "dawn": "08:00:00",
    "dawn_minutes": 10,
    "dusk": "08:20:00",
    "dusk_minutes": 10,
    "day_brightness": 80,
}


def percent(value):
    """Match the duty of a brightness, to within a step of the chip."""
    return pytest.approx(perceptual(2.55 * value), abs=1 / 256) if value else 0


class Tank:
    """One light, whose day lasts half an hour unless a test says otherwise."""

    def __init__(self, bench, board, automate, set_time):
        """Take the chip, and the means to make the automation."""
        self.bench, self.board, self.light = bench, board, board.channel(0)
        self._automate, self._set_time = automate, set_time

    async def start(self, time="07:58", day="2027-01-15", **inputs):
        """Make the automation, and wait 70 s for it to set the light."""
        self._set_time(f"{day} {time}")
        inputs = {"lights": [self.light]} | SHORT_DAY | inputs
        self.automation = await self._automate("day_cycle", **inputs)
        await self.bench.wait(70)

    async def at(self, time):
        """Wait until the clocks next show a time, and return the light's duty."""
        wanted = dt_util.parse_time(time)
        now = dt_util.now()
        then = datetime.combine(now.date(), wanted, now.tzinfo)
        await self.bench.wait((then.timestamp() - now.timestamp()) % 86400)
        return self.board.chip.duties[0]
