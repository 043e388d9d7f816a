"""A bedroom whose sunrise follows a phone's alarm or a helper."""

from homeassistant.setup import async_setup_component
from homeassistant.util import dt as dt_util
import pytest

PHONE, OTHER_PHONE = "sensor.next_alarm", "sensor.other_next_alarm"
HELPER = "input_datetime.wake_up"
FRIDAY, SATURDAY = "2027-01-15", "2027-01-16"


class Bedroom:
    """A lamp with a sunrise of four minutes, in a time zone far from UTC."""

    def __init__(self, bench, board, automate, set_time):
        """Start with no alarm and no automation."""
        self.bench, self.board, self.hass = bench, board, bench.hass
        self.lamp = board.channel(0)
        self._automate, self.set_time = automate, set_time

    async def automate(self, alarm=PHONE, **inputs):
        """Make the automation."""
        inputs = {"lights": [self.lamp], "alarm": alarm, "minutes": 4} | inputs
        self.automation = await self._automate("sunrise", **inputs)

    async def add_helper(self, value):
        """Make an input_datetime whose value is a date, a time or both."""
        config = {"has_date": "-" in value, "has_time": ":" in value, "initial": value}
        assert await async_setup_component(
            self.hass, "input_datetime", {"input_datetime": {"wake_up": config}}
        )
        return HELPER

    async def set_phone(self, value, sensor=PHONE):
        """Report a local time in UTC, as a phone does, or a state that is no time."""
        if ":" in value:
            value = dt_util.as_utc(self._local(value)).isoformat()
        self.hass.states.async_set(sensor, value, {"device_class": "timestamp"})
        await self.bench.drain()
        return sensor

    async def add_alarm(self, kind, day, time):
        """Make an alarm of some kind, and return its entity id."""
        if kind == "phone":
            return await self.set_phone(f"{day} {time}")
        return await self.add_helper(time if kind == "time" else f"{day} {time}")

    async def at(self, time):
        """Wait until a local time, and return the lamp's brightness from 0 to 1."""
        seconds = self._local(time).timestamp() - dt_util.utcnow().timestamp()
        assert 0 <= seconds < 3600
        await self.bench.wait(seconds)
        duty = self.board.chip.duties[0]
        # The chip's highest duty is one step short of 1.
        if duty in (0, 255 / 256):
            return round(duty)
        return self.bench.attributes(self.lamp)["brightness"] / 255

    def _local(self, text):
        if "-" in text:
            return dt_util.as_local(dt_util.parse_datetime(text))
        return dt_util.as_local(
            dt_util.parse_datetime(f"{dt_util.now().date()} {text}")
        )


HALF = pytest.approx(0.5, abs=0.03)
kinds = pytest.mark.parametrize("kind", ["time", "date and time", "phone"])
