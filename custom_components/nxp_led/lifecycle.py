"""The states that a chip's entry can be in, and what moves it from one to the next.

| From              | When                                         | To       |
|-------------------|----------------------------------------------|----------|
| any but RUNNING   | a set-up reaches the chip                    | RUNNING  |
| any but RUNNING   | a set-up cannot reach the chip               | WAITING  |
| any but RUNNING   | a set-up fails for any other reason          | STOPPED  |
| WAITING           | it is unloaded, as when its chip is found    | STOPPED  |
| RUNNING           | the entry is unloaded, as in a reload        | UNLOADED |
| RUNNING           | it is unloaded after a move to another chip  | STOPPED  |
| UNLOADED          | no set-up follows                            | STOPPED  |
| any but DISABLED  | Home Assistant stops                         | STOPPED  |
| any               | the entry is disabled or deleted             | DISABLED |

An entry that is deleted because its take-over failed goes to STOPPED, and keeps its
pins as they are for the other integration.

Pins that cannot be turned off when an entry leaves its chip go off when the chip is
back: see `PinsOff` in `runtime/pins_off.py`.

An outage is no change of state: the entry runs on, with its entities unavailable.
Every change happens under the entry's set-up lock, so no two overlap. What each does
to the lights is in `lib/board/events.py`, and to a pump in
`lib/pins/through_trouble.py`.
"""

from collections.abc import Callable, Collection
from contextlib import suppress
from dataclasses import replace
from enum import Enum, auto

from homeassistant.config_entries import (
    ConfigEntry,
    ConfigEntryState,
)
from homeassistant.core import HomeAssistant, callback
from homeassistant.exceptions import (
    ConfigEntryError,
    ConfigEntryNotReady,
    HomeAssistantError,
)
from homeassistant.util.hass_dict import HassKey

from .chip_config import ChipConfig
from .const import CONF_DISPLACED, DOMAIN
from .coordinator import NxpLedCoordinator
from .health import NOT_SAVED, Health, async_clear_issues
from .lib.board.events import Event
from .lib.board.saved import Saved, holds_pin_off, with_pins_off, without_notifications
from .lib.board.saving import save_pins
from .lib.i2c.errors import BusError, Cause
from .lib.i2c.internal_errors import internal_error
from .messages import translated
from .registry import async_has_entities
from .runtime.call_addresses import async_stop_listening
from .runtime.former_pins import async_config_with_former_pins, with_removed_pins
from .runtime.lookout import Lookout
from .runtime.ownership import async_claim_chip, async_is_same_chip, async_remember
from .runtime.pins_off import PinsOff
from .runtime.storage import ChipStore
from .runtime.waiting import async_wait_for_chip
from .take_over.hand_over import async_give_back, async_is_undoing

# Each entry that has been set up, or tried, since Home Assistant started.
DATA_LIFECYCLES: HassKey[dict[str, Lifecycle]] = HassKey(f"{DOMAIN}_lifecycles")


class State(Enum):
    """What an entry is doing with its chip."""

    STOPPED = auto()
    """Nothing writes to the chip, which holds its outputs. Every entry starts here."""
    WAITING = auto()
    """A lookout tries the chip, and has the entry set up as soon as that is back."""
    RUNNING = auto()
    """A coordinator takes commands and drives the chip."""
    UNLOADED = auto()
    """The coordinator takes no commands. It keeps fades going through a reload."""
    DISABLED = auto()
    """Or deleted. The chip's pins were turned off, and its LEDs left lit."""


class Lifecycle:
    """One entry, from its first set-up until Home Assistant stops.

    It outlasts the coordinators, of which each set-up makes a new one.
    """

    def __init__(
        self,
        hass: HomeAssistant,
        entry: ConfigEntry,
        store: ChipStore,
        saved: Saved | None,
    ) -> None:
        """Take the entry's file, and what was read from it."""
        self._hass = hass
        self._entry = entry
        self.store = store
        self.saved = saved
        """The state that the last coordinator left, or else the one in the file."""
        self.state = State.STOPPED
        self._coordinator: NxpLedCoordinator | None = None
        """The one that is running, or else the last one that has run."""
        self._lookout: Lookout | None = None
        self._sought: ChipConfig | None = None
        """The configuration of the last set-up, if that could not reach the chip."""

    async def async_start(self, config: ChipConfig) -> NxpLedCoordinator:
        """Find the chip, and return a coordinator that drives it."""
        hass, entry, previous = self._hass, self._entry, self._coordinator
        if self.state is State.DISABLED:
            self.state = State.STOPPED
        await self._async_leave_sought_chip(config)
        try:
            location = await async_claim_chip(hass, entry, config)
            located = replace(config, bus=location.path, adapter=location.identity)
            coordinator = NxpLedCoordinator(
                hass, entry, located, self.store, self._is_running
            )
            await coordinator.async_open(
                self.saved, previous, handed_over=self.state is State.UNLOADED
            )
        except BusError as err:
            await self._async_stop_coordinator()
            raise await self._async_set_up_error(err, config) from err
        self._coordinator, self.state = coordinator, State.RUNNING
        coordinator.async_announce()
        async_remember(hass, entry, config, location)
        entry.async_on_unload(self._async_stop_unless_reloaded)
        if previous:
            await previous.async_close()
        if hass.is_stopping:
            await self._async_stop_coordinator()
        return coordinator

    def _is_running(self, coordinator: NxpLedCoordinator) -> bool:
        return self.state is State.RUNNING and coordinator is self._coordinator

    async def _async_set_up_error(
        self, error: BusError, config: ChipConfig
    ) -> HomeAssistantError:
        """Begin to wait for the chip if that can help, and return what to raise."""
        hass, entry = self._hass, self._entry
        if error.cause is Cause.INTERNAL_ERROR:
            return await self.async_give_up(error)
        if error.cause is Cause.CHIP_TAKEN and CONF_DISPLACED in entry.data:
            # With retries, it would seize the chip as soon as its owner was disabled.
            return translated(ConfigEntryError, error, config)
        Health(hass, entry.entry_id, config).async_update_issues(error)
        self._sought = config = with_removed_pins(config, self.saved)
        if not hass.is_stopping:
            self._lookout = await async_wait_for_chip(hass, entry, config, error)
            self.state = State.WAITING
        return translated(ConfigEntryNotReady, error, config)

    async def async_give_up(self, cause: Exception) -> ConfigEntryError:
        """End a set-up that has met a fault in our own code, with no pump left on."""
        await self._async_stop_coordinator()
        await self._no_pump_left_on().async_carry_out()
        config = ChipConfig.of(self._entry)
        return translated(ConfigEntryError, internal_error(cause), config)

    @callback
    def async_stop_waiting(self) -> None:
        """Look for the chip no more."""
        if self._lookout:
            lookout, self._lookout, self.state = self._lookout, None, State.STOPPED
            lookout.async_stop()

    async def _async_leave_sought_chip(self, config: ChipConfig) -> None:
        """Turn the pins off on a chip that the entry has moved from while it waited."""
        old, self._sought = self._sought, None
        # With no saved state, the entry has never had the chip.
        if old and self.saved and not await async_is_same_chip(self._hass, old, config):
            await self._pins_off(old).async_carry_out(was_away=True)

    async def async_change_saved(
        self, change: Callable[[Saved | None], Saved | None]
    ) -> bool:
        """Change and save the state that the next set-up will start from.

        Return False, without calling `change`, if a coordinator is running.
        """
        async with self._entry.setup_lock:
            if self.state is State.RUNNING:
                return False
            if (saved := change(self.saved)) is not None:
                await self._async_save(saved)
            return True

    async def async_unload(self) -> None:
        """Take no more commands, and save the state."""
        hass, entry, coordinator = self._hass, self._entry, self._coordinator
        assert coordinator is not None
        old = coordinator.config
        if entry.disabled_by:
            await self._async_disable()
        elif not await async_is_same_chip(hass, old, ChipConfig.of(entry)):
            await self._async_stop_coordinator(Event.MOVED)
            was_away = not coordinator.available
            await self._pins_off(old).async_carry_out(was_away=was_away)
        elif self.state is State.RUNNING:
            self.state = State.UNLOADED
            await self._async_write_and_save(coordinator, coordinator.end_commands())
        async_clear_issues(hass, entry.entry_id)

    @callback
    def _async_stop_unless_reloaded(self) -> None:
        async def async_stop() -> None:
            # A reload holds this lock until its set-up is over.
            async with self._entry.setup_lock:
                if self._entry.state is not ConfigEntryState.LOADED:
                    await self._async_stop_coordinator()

        self._hass.async_create_task(async_stop())

    async def async_stop(self) -> None:
        """Leave the chip for as long as Home Assistant is stopped."""
        async with self._entry.setup_lock:
            self.async_stop_waiting()
            # One failure can be a glitch, so it takes two in a row to give up.
            was_failing = self._is_failing()
            await self._async_stop_coordinator()
            hopeless = was_failing and self._is_failing()
            if self.state is not State.DISABLED and not hopeless:
                # Even a write that has worked may have gone to a chip that had lost
                # power, and is asleep. This reads the chip first.
                await self._no_pump_left_on().async_try()

    def _is_failing(self) -> bool:
        """Tell whether the coordinator's last write failed where the chip should be.

        That is not so if the entry is waiting, or its adapter may have another number.
        """
        if (
            self._coordinator is None
            or self._entry.state is not ConfigEntryState.LOADED
        ):
            return False
        fault = self._coordinator.schedule.fault
        return fault is not None and fault.cause is not Cause.BUS_MISSING

    async def async_entry_disabled(self) -> None:
        """Leave the chip of an entry that was not loaded, and so is not unloaded."""
        async with self._entry.setup_lock:
            if self.state is not State.DISABLED:
                await self._async_disable()

    async def async_entity_disabled(self, key: str) -> None:
        """Turn a pin off when its entity is disabled, as nobody could do that later."""
        async with self._entry.setup_lock:
            last = self._coordinator
            output = last.board.pins.outputs.get(key) if last else None
            if self.state is not State.RUNNING:
                if output:
                    output.turn_off()
                await self._async_amend_saved(lambda saved: with_pins_off(saved, [key]))
            elif last and output:
                # If the chip is away, the pin is off when it returns.
                with suppress(HomeAssistantError):
                    await last.async_command_pin(output, False, None, None)

    async def async_remove(self) -> None:
        """Leave the chip for good, and delete what was saved."""
        hass, entry = self._hass, self._entry
        if async_is_undoing(hass, entry):
            # The pins go back to the other integration as they are.
            await self._async_stop_coordinator()
        else:
            await self._async_disable()
        await async_give_back(hass, entry)
        await async_stop_listening(hass, entry, ChipConfig.of(entry))
        await self.store.async_remove()
        async_clear_issues(hass, entry.entry_id, NOT_SAVED)

    async def _async_stop_coordinator(self, *events: Event) -> None:
        """Go to STOPPED, with the LEDs steady and the bus given up.

        `events` change what is left on the chip, but not what is saved.
        """
        if self.state not in (State.RUNNING, State.UNLOADED):
            return
        was_running, self.state = self.state is State.RUNNING, State.STOPPED
        coordinator = self._coordinator
        assert coordinator is not None
        saved = coordinator.end_commands() if was_running else None
        for event in (*events, Event.STOPPED):
            coordinator.apply(event)
        await self._async_write_and_save(coordinator, saved)
        await coordinator.async_close()

    async def _async_disable(self) -> None:
        """Go to DISABLED. The pins are saved as off, in case the entry comes back."""
        self.async_stop_waiting()
        self._sought = None
        if self._coordinator:
            self._coordinator.apply(Event.DISABLED)
        await self._async_stop_coordinator()
        self.state = State.DISABLED
        config = async_config_with_former_pins(self._hass, self._entry, self.saved)
        await self._pins_off(config).async_carry_out()
        await self._async_amend_saved(
            lambda saved: without_notifications(with_pins_off(saved, saved["pins"]))
        )

    async def _async_write_and_save(
        self, coordinator: NxpLedCoordinator, saved: Saved | None
    ) -> None:
        """Write to the chip first, so that no pump waits for the disk."""
        # Only one write, since each can take a second on a stuck bus.
        await coordinator.async_write()
        if saved is not None:
            # Commands that were on their way may have failed, and so changed the pins.
            saved["pins"] = save_pins(coordinator.board.pins)
            await self._async_save(saved)

    def _pins_off(
        self, config: ChipConfig, channels: Collection[int] | None = None
    ) -> PinsOff:
        """Return the task of turning some pins off, or else all of them."""
        last = self._coordinator
        image = last.schedule.pacer.image if last else None
        channels = config.settings.off_levels if channels is None else channels
        return PinsOff(self._hass, self._entry, config, channels, image)

    def _no_pump_left_on(self) -> PinsOff:
        """Return the task of turning off the fail-safe pins, and those saved as off."""
        config = async_config_with_former_pins(self._hass, self._entry, self.saved)
        # A `turn_off` is saved even if it has not reached the chip.
        channels = [
            pin.channel
            for pin in config.pins
            if pin.fail_safe or holds_pin_off(self.saved, pin.id, pin.mode)
        ]
        return self._pins_off(config, channels)

    async def _async_amend_saved(self, amend: Callable[[Saved], Saved]) -> None:
        if self.saved and (saved := amend(self.saved)) != self.saved:
            await self._async_save(saved)

    async def _async_save(self, saved: Saved) -> None:
        self.saved = saved
        await self.store.async_save_now(saved)


async def async_get_lifecycle(hass: HomeAssistant, entry: ConfigEntry) -> Lifecycle:
    """Return an entry's life cycle. The first call reads the entry's file."""
    # Home Assistant deletes a disabled entry without setting the integration up.
    lifecycles = hass.data.setdefault(DATA_LIFECYCLES, {})
    if entry.entry_id not in lifecycles:
        store = ChipStore(hass, entry.entry_id)
        saved = await store.async_load(entry.title, async_has_entities(hass, entry))
        lifecycles[entry.entry_id] = Lifecycle(hass, entry, store, saved)
    return lifecycles[entry.entry_id]
