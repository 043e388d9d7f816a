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

An outage is no change of state: the entry runs on, with its entities unavailable.
Every change happens under the entry's set-up lock, so no two overlap. What each does
to the lights is in `lib/board/events.py`, and to a pump in `pin_safety/`.
"""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace
from enum import Enum, auto

from homeassistant.config_entries import (
    ConfigEntry,
    ConfigEntryState,
)
from homeassistant.core import Context, HomeAssistant, callback
from homeassistant.exceptions import (
    ConfigEntryError,
    ConfigEntryNotReady,
    HomeAssistantError,
)
from homeassistant.util.hass_dict import HassKey

from .call_addresses import async_stop_listening
from .chip_config import ChipConfig
from .const import CONF_LOST_ITS_CHIP, DOMAIN
from .coordinator import Change, NxpLedCoordinator
from .health import NOT_SAVED, Health, async_clear_issues
from .lib.board.board import Board
from .lib.board.events import Event
from .lib.board.saved import (
    Moment,
    Saved,
    with_clock_set,
    with_pins_off,
    without_notifications,
)
from .lib.board.saving import save_pins
from .lib.board.target_rules import Request
from .lib.errors import BusError, Cause
from .lib.internal_errors import internal_error
from .messages import translated
from .ownership.claims import async_claim_chip, async_is_same_chip, async_remember
from .pin_safety.former_pins import async_config_with_former_pins, with_removed_pins
from .pin_safety.turn_offs import TurnOff, async_get_turn_offs
from .registry import async_has_entities
from .storage.chip_store import ChipStore, current_moment
from .take_over.hand_over import async_give_back, async_is_undoing
from .waiting.chip_watcher import ChipWatcher
from .waiting.set_up_when_back import async_wait_for_chip
from .waiting.waiting_board import WaitingBoard

# Each entry that has been set up, or tried, since Home Assistant started.
DATA_LIFECYCLES: HassKey[dict[str, Lifecycle]] = HassKey(f"{DOMAIN}_lifecycles")


class State(Enum):
    """What an entry is doing with its chip."""

    STOPPED = auto()
    """Nothing writes to the chip, which holds its outputs. Every entry starts here."""
    WAITING = auto()
    """A watcher tries the chip, and has the entry set up as soon as that is back."""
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
        self.entry = entry
        self.store = store
        self.saved = saved
        """The state that the last coordinator left, or else the one in the file."""
        self._saved_at: Moment | None = None
        """When `saved` was made, unless that was before Home Assistant started."""
        self.state = State.STOPPED
        self._turn_offs = async_get_turn_offs(hass)
        self._waiting_board: WaitingBoard | None = None
        self._coordinator: NxpLedCoordinator | None = None
        """The one that is running, or else the last one that has run."""
        self._watcher: ChipWatcher | None = None
        self._sought: ChipConfig | None = None
        """The configuration of the last set-up, if that could not reach the chip."""

    async def async_start(self, config: ChipConfig) -> NxpLedCoordinator:
        """Find the chip, and return a coordinator that drives it."""
        hass, entry, previous = self._hass, self.entry, self._coordinator
        if self.state is State.DISABLED:
            self.state = State.STOPPED
        await self._async_leave_sought_chip(config)
        await self._turn_offs.async_hold(entry, config)
        try:
            location = await async_claim_chip(hass, entry, config)
            located = replace(config, bus=location.path, adapter=location.identity)
            coordinator = NxpLedCoordinator(
                hass, entry, located, self.store, self._is_running
            )
            await self._turn_offs.async_hold(entry, config, located)
            self._update_saved()
            await coordinator.async_open(
                self.saved, previous, handed_over=self.state is State.UNLOADED
            )
        except BusError as err:
            await self._async_stop_coordinator()
            raise await self._async_set_up_error(err, config) from err
        self._coordinator, self.state = coordinator, State.RUNNING
        self._waiting_board = None
        self._turn_offs.async_written_by(entry)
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
        hass, entry = self._hass, self.entry
        if error.cause is Cause.INTERNAL_ERROR:
            return await self.async_give_up(error)
        if error.cause is Cause.CHIP_TAKEN and CONF_LOST_ITS_CHIP in entry.data:
            # With retries, it would seize the chip as soon as its owner was disabled.
            return translated(ConfigEntryError, error, config)
        Health(hass, entry.entry_id, config).async_update_issues(error)
        self._sought = config = with_removed_pins(config, self.saved)
        if not hass.is_stopping:
            self._watcher = await async_wait_for_chip(hass, entry, config, error)
            self.state = State.WAITING
        return translated(ConfigEntryNotReady, error, config)

    async def async_give_up(self, cause: Exception) -> ConfigEntryError:
        """End a set-up that has met a bug in our own code, with no pump left on."""
        await self._async_stop_coordinator()
        await self._turn_offs.async_add(self._turn_off(Event.STOPPED))
        config = ChipConfig.of(self.entry)
        return translated(ConfigEntryError, internal_error(cause), config)

    @callback
    def async_stop_waiting(self) -> None:
        """Look for the chip no more."""
        if self._watcher:
            watcher, self._watcher, self.state = self._watcher, None, State.STOPPED
            watcher.async_stop()
            self._hass.async_create_task(self.store.async_flush())

    async def _async_leave_sought_chip(self, config: ChipConfig) -> None:
        """Turn the pins off on a chip that the entry has moved from while it waited."""
        old, self._sought = self._sought, None
        # With no saved state, the entry has never had the chip.
        if old and self.saved and not await async_is_same_chip(self._hass, old, config):
            await self._turn_offs.async_add(
                self._turn_off(Event.MOVED, old, was_away=True)
            )

    @property
    def board(self) -> Board:
        """The entry's lights and pins, whether it runs or not."""
        if self.state is State.RUNNING and self._coordinator:
            return self._coordinator.board
        return self._waiting().board

    def _waiting(self) -> WaitingBoard:
        if self._waiting_board is None or self._waiting_board.is_outdated:
            self._update_saved()
            self._waiting_board = WaitingBoard(self._hass, self.entry, self.saved)
        return self._waiting_board

    def _update_saved(self) -> None:
        """Bring `saved` up to date with the actions and the clock jumps of a wait."""
        waiting, self._waiting_board = self._waiting_board, None
        moment = current_moment(self._hass)
        if waiting and waiting.changed:
            self.saved, self._saved_at = waiting.saved_at(moment), moment
        elif self.saved and self._saved_at:
            jump = moment.clock_set_since(self._saved_at)
            self.saved, self._saved_at = with_clock_set(self.saved, jump), moment

    async def async_change_lights(
        self, change: Change, context: Context | None
    ) -> None:
        """Change the board, and wait until the chip shows it or is known to be away."""
        if self.entry.state is not ConfigEntryState.LOADED:
            # Let a set-up that is under way end first.
            async with self.entry.setup_lock:
                pass
        if self.state is State.RUNNING and self._coordinator:
            await self._coordinator.async_change(change, context)
        elif self.state is not State.DISABLED:
            waiting, request = self._waiting(), Request()
            change(waiting.board, request, False)
            waiting.carry_out(request)
            self.store.async_save_soon(waiting.saved_at)

    async def async_change_saved(self, change: Callable[[Saved], Saved]) -> bool:
        """Change and save at once the state that the next set-up will start from.

        Return False, without calling `change`, if a coordinator is running.
        """
        if self.state is State.RUNNING:
            return False
        self._update_saved()
        if self.saved and (saved := change(self.saved)) != self.saved:
            await self._async_save(saved)
        return True

    async def async_unload(self) -> None:
        """Take no more commands, and save the state."""
        hass, entry, coordinator = self._hass, self.entry, self._coordinator
        assert coordinator is not None
        old = coordinator.config
        if entry.disabled_by:
            await self._async_disable()
        elif not await async_is_same_chip(hass, old, ChipConfig.of(entry)):
            await self._async_stop_coordinator(Event.MOVED)
            turn_off = self._turn_off(
                Event.MOVED, old, was_away=not coordinator.available
            )
            await self._turn_offs.async_add(turn_off)
        elif self.state is State.RUNNING:
            self.state = State.UNLOADED
            await self._async_write_and_save(coordinator, coordinator.end_commands())
        async_clear_issues(hass, entry.entry_id)

    @callback
    def _async_stop_unless_reloaded(self) -> None:
        async def async_stop() -> None:
            # A reload holds this lock until its set-up is over.
            async with self.entry.setup_lock:
                if self.entry.state is not ConfigEntryState.LOADED:
                    await self._async_stop_coordinator()

        self._hass.async_create_task(async_stop())

    async def async_stop(self) -> None:
        """Leave the chip for as long as Home Assistant is stopped."""
        async with self.entry.setup_lock:
            self.async_stop_waiting()
            # One failure can be a glitch, so it takes two in a row to give up.
            was_failing = self._is_failing()
            await self._async_stop_coordinator()
            hopeless = was_failing and self._is_failing()
            if self.state is not State.DISABLED and not hopeless:
                # Even a write that has worked may have gone to a chip that had lost
                # power, and is asleep. This reads the chip first.
                turn_off = self._turn_off(Event.STOPPED)
                await self._turn_offs.async_add(turn_off, last_try=True)
            await self.store.async_flush()

    def _is_failing(self) -> bool:
        """Tell whether the coordinator's last write failed where the chip should be.

        That is not so if the entry is waiting, or its adapter may have another number.
        """
        if self._coordinator is None or self.entry.state is not ConfigEntryState.LOADED:
            return False
        fault = self._coordinator.schedule.fault
        return fault is not None and fault.cause is not Cause.BUS_MISSING

    async def async_entry_disabled(self) -> None:
        """Leave the chip of an entry that was not loaded, and so is not unloaded."""
        async with self.entry.setup_lock:
            if self.state is not State.DISABLED:
                await self._async_disable()

    async def async_entity_disabled(self, key: str) -> None:
        """Turn a pin off when its entity is disabled, as nobody could do that later."""
        async with self.entry.setup_lock:
            last = self._coordinator
            output = last.board.pins.outputs.get(key) if last else None
            if await self.async_change_saved(lambda saved: with_pins_off(saved, [key])):
                if output:
                    output.turn_off()
            elif last and output:
                # If the chip is away, the pin is off when it returns.
                with suppress(HomeAssistantError):
                    await last.async_command_pin(output, False, None, None)

    async def async_remove(self) -> None:
        """Leave the chip for good, and delete what was saved."""
        hass, entry = self._hass, self.entry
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
        await self._turn_offs.async_add(self._turn_off(Event.DISABLED))
        await self.async_change_saved(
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
            self._saved_at = current_moment(self._hass)
            await self._async_save(saved)

    def _turn_off(
        self, event: Event, config: ChipConfig | None = None, *, was_away: bool = False
    ) -> TurnOff:
        """Return the turn-off for the entry's chip, or for one that it has left."""
        hass, entry, last = self._hass, self.entry, self._coordinator
        config = config or async_config_with_former_pins(hass, entry, self.saved)
        same_chip = last and last.config.connection == config.connection
        written = last.schedule.device.written if last and same_chip else None
        turn_off = TurnOff(entry, config, event, self.saved, written)
        turn_off.was_away = was_away
        return turn_off

    async def _async_save(self, saved: Saved) -> None:
        self.saved, self._waiting_board = saved, None
        await self.store.async_save_now(saved)


async def async_get_lifecycle(hass: HomeAssistant, entry: ConfigEntry) -> Lifecycle:
    """Return an entry's life cycle. The first call reads the entry's file."""
    # Home Assistant deletes a disabled entry without setting the integration up.
    lifecycles = hass.data.setdefault(DATA_LIFECYCLES, {})
    if entry.entry_id not in lifecycles:
        store = ChipStore(hass, entry.entry_id)
        saved = await store.async_load(entry.title, async_has_entities(hass, entry))
        # An action and a set-up may both have read it.
        lifecycles.setdefault(entry.entry_id, Lifecycle(hass, entry, store, saved))
    return lifecycles[entry.entry_id]
