"""Finding the channels that a light is wired to, by blinking each in turn."""

from collections.abc import Callable, Collection
from typing import Final

from homeassistant.config_entries import ConfigEntryState
from homeassistant.core import HomeAssistant, callback
from homeassistant.exceptions import HomeAssistantError
from homeassistant.helpers.selector import BooleanSelector, SelectSelectorMode
from homeassistant.util.hass_dict import HassKey
import voluptuous as vol

from ..const import DOMAIN
from ..coordinator import NxpLedConfigEntry, NxpLedCoordinator
from ..messages import FormError
from .forms import UNANSWERED, translated_choice

CONF_IDENTIFY: Final = "identify"
CONF_BLINKING: Final = "blinking"
CONF_COMPLETE: Final = "complete"
# The answers that name no LED.
OTHER: Final = "other"
AGAIN: Final = "again"
STOP: Final = "stop"

# The search that each chip is blinking for, by entry id. A chip blinks one channel at a
# time, so a second dialog's search interrupts the first.
_DATA_BLINKING_FOR: HassKey[dict[str, WireSearch]] = HassKey(f"{DOMAIN}_blinking_for")


class WireSearch:
    """One dialog's search through the channels that it could blink when it began."""

    def __init__(
        self,
        hass: HomeAssistant,
        entry: NxpLedConfigEntry,
        leds: Collection[str],
        may_blink: Callable[[], list[int]],
    ) -> None:
        """Take the LEDs' field names. Raises FormError if there is nothing to blink.

        `may_blink` gives the channels. It is asked again before each one, since a
        channel can become a pump's in the meantime.
        """
        self._may_blink = may_blink
        self._entry = entry
        self._leds = leds
        self._blinking_for = hass.data.setdefault(_DATA_BLINKING_FOR, {})
        self._coordinator: NxpLedCoordinator | None = None
        self.channels = may_blink()
        """The channels that have no answer yet."""
        if not self.channels:
            raise FormError("no_free_channel")
        self.channel = self.channels[0]
        """The channel that the user is being asked about."""
        self.found: dict[str, int] = {}
        """The channel of each LED that has been found, by the LED's field name."""
        self.answered: set[int] = set()
        """The channels that the user has named as an LED, or as something else."""
        self.stopped = False
        """Whether the remaining channels are to be left alone."""

    @property
    def _is_blinking(self) -> bool:
        return self._blinking_for.get(self._entry.entry_id) is self

    @property
    def question(self) -> vol.Schema:
        """The form that asks what is blinking."""
        missing = [led for led in self._leds if led not in self.found]
        answers = translated_choice(
            CONF_BLINKING, [*missing, OTHER, AGAIN, STOP], SelectSelectorMode.LIST
        )
        unanswered = {"suggested_value": UNANSWERED}
        fields: dict[vol.Marker, object] = {
            vol.Required(CONF_BLINKING, description=unanswered): answers
        }
        if len(self._leds) > 1:
            fields[vol.Optional(CONF_COMPLETE, default=False)] = BooleanSelector()
        return vol.Schema(fields, extra=vol.REMOVE_EXTRA)

    def record_answer(self, answer: str) -> None:
        """Record what the user saw. Raises FormError if that cannot be trusted."""
        if answer == STOP:
            self.stopped = True
        elif answer != AGAIN:
            # Another dialog may have made a different channel blink. And once the
            # blinking has ended, a user who sees nothing may just have looked too late.
            ended = not (self._coordinator and self._coordinator.identifying)
            if not self._is_blinking or (ended and answer == OTHER):
                raise FormError("blinking_interrupted")
            if answer != OTHER:
                self.found[answer] = self.channel
            self.answered.add(self.channel)

    async def async_blink(self) -> bool:
        """Blink the next channel, or return False at the end. Raises FormError."""
        entry = self._entry
        left = set(self._may_blink()) - self.answered
        self.channels = [channel for channel in self.channels if channel in left]
        if self.stopped or not self.channels:
            return False
        if entry.state is not ConfigEntryState.LOADED:
            raise FormError("cannot_blink")
        self._blinking_for[entry.entry_id] = self
        self._coordinator = entry.runtime_data
        self.channel = self.channels[0]
        try:
            await self._coordinator.async_identify(self.channel)
        except HomeAssistantError as err:
            raise FormError("cannot_blink") from err
        return True

    @callback
    def async_end(self) -> None:
        """Stop the blinking, unless the chip is blinking for another dialog by now."""
        if self._coordinator and self._is_blinking:
            del self._blinking_for[self._entry.entry_id]
            self._coordinator.async_end_identify()
