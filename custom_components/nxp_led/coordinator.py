"""The coordinator, which takes the entities' commands and has them written."""

import asyncio
from collections.abc import Callable
from contextlib import AbstractContextManager
from functools import partial

from homeassistant.config_entries import ConfigEntry
from homeassistant.core import Context, HomeAssistant, callback
from homeassistant.exceptions import HomeAssistantError

from .board_builder import build_board
from .chip_config import ChipConfig
from .const import DOMAIN
from .driving.bus_client import BusClient
from .driving.reporter import NOTIFICATIONS, Reporter
from .driving.request_queue import Batch, QueuedCall, RequestQueue
from .health import Health
from .lib.board.board import Board
from .lib.board.events import Event, apply_event
from .lib.board.restoring import restore
from .lib.board.saved import Saved
from .lib.board.saving import save
from .lib.board.target_rules import Request, carry_out
from .lib.board.wire_finding import blink_only, is_blinking
from .lib.errors import BusError
from .lib.i2c.bus import Bus
from .lib.internal_errors import contained, internal_error
from .lib.pins.output import Output
from .messages import translated
from .pin_safety.guard import PinGuard
from .registry import async_disabled_keys
from .storage.chip_store import ChipStore, current_moment

type NxpLedConfigEntry = ConfigEntry[NxpLedCoordinator]
# Changes a board's notifications, or adds commands to a request. It is also told
# whether the chip can be reached.
type Change = Callable[[Board, Request, bool], None]


class NxpLedCoordinator:
    """Stands between a chip's entities and its bus.

    It is no DataUpdateCoordinator: state flows to the chip, on the bus's schedule,
    and a command concerns a few of the chip's many entities.

    Each set-up makes a new one. `lifecycle.py` says when it starts and stops.
    """

    def __init__(
        self,
        hass: HomeAssistant,
        entry: NxpLedConfigEntry,
        config: ChipConfig,
        store: ChipStore,
        is_running: Callable[[NxpLedCoordinator], bool],
    ) -> None:
        """Build the lights, all off, without touching the chip."""
        self.hass = hass
        self.entry = entry
        self.config = config
        self.store = store
        self._disabled = async_disabled_keys(hass, entry, config)
        self.board = build_board(config, self._disabled)
        self._guard = PinGuard(config, self.board, self._disabled)
        self.reporter = Reporter(hass, self.board)
        health = Health(hass, entry.entry_id, config)
        store.on_result = health.async_note_save
        self._client = BusClient(
            hass,
            config,
            self.board,
            disabled=self._disabled,
            guard=self._guard,
            health=health,
            reporter=self.reporter,
            on_event=self._interrupted,
            on_bus_moved=self.async_reload_soon,
        )
        self.schedule = self._client.schedule
        self._queue = RequestQueue(hass, self._carry_out)
        self._is_running = partial(is_running, self)
        self._reload_requested = False

    @property
    def bus(self) -> Bus:
        """The bus that the chip is on."""
        return self._client.bus

    @property
    def available(self) -> bool:
        """Whether the chip can be reached."""
        return self.schedule.fault is None

    async def async_open(
        self, saved: Saved | None, previous: NxpLedCoordinator | None, handed_over: bool
    ) -> None:
        """Take the bus, and show what was saved. Raises BusError.

        `previous` is the entry's last coordinator since Home Assistant started. It is
        `handed_over` if it is still driving the chip.
        """
        await self._client.async_open(
            partial(self._restore, saved, previous, handed_over)
        )

    @callback
    def async_announce(self) -> None:
        """Have the state that the chip was opened with reported and saved."""
        self.reporter.report_all()
        self.store.async_start(partial(save, self.board), self._guard.off_at_start)

    def _restore(
        self, saved: Saved | None, previous: NxpLedCoordinator | None, handed_over: bool
    ) -> None:
        board, moment = self.board, current_moment(self.hass)
        running = previous is not None and handed_over and previous.available
        if previous:
            previous.stop_writing()
        if saved:
            before = previous.board if previous else None
            restore(board, saved, self._disabled, moment, before, running)
        if previous is None:
            event = Event.STARTED
        else:
            event = Event.RELOADED if running else Event.RESUMED
        self._apply(event, moment.now)
        if not (running or self.config.model.readable):
            # A write-only chip cannot say whether it has kept its power, so assume not.
            self._client.found_dark()

    def apply(self, event: Event) -> None:
        """Change the lights and pins for an event, without writing yet."""
        with contained("stopping a chip"):
            self._apply(event, self.hass.loop.time())

    def _interrupted(self, event: Event) -> None:
        self._apply(event, self.hass.loop.time())
        self._save_soon()

    def _apply(self, event: Event, now: float) -> None:
        # The pins come first, so that a bug in the lights' code leaves no pump on.
        self._guard.apply(event, now)
        apply_event(self.board, event, now)

    def end_commands(self) -> Saved | None:
        """Carry out the last commands, and return the state to be saved, if any."""
        self._queue.flush()
        self.apply(Event.UNLOADED)
        with contained("saving a chip's state"):
            return save(self.board, current_moment(self.hass), held=True)
        return None

    async def async_write(self) -> None:
        """Write the present state to the chip, if that can be reached."""
        await self._client.async_redraw()

    def stop_writing(self) -> None:
        """Leave the chip as it is, for the next coordinator."""
        self._client.detach()

    async def async_close(self) -> None:
        """Write no more, and give up the bus."""
        await self._client.async_close()

    @callback
    def async_reload_soon(self) -> None:
        """Have the entry reloaded, once however often this is called."""
        if self._is_running() and not self._reload_requested:
            self._reload_requested = True
            self.hass.config_entries.async_schedule_reload(self.entry.entry_id)

    @callback
    def async_join(
        self, context: Context | None
    ) -> tuple[QueuedCall, asyncio.Future[None]]:
        """Return a context's call, to add commands to, and a future for the write."""
        if not self._is_running():
            raise HomeAssistantError(
                translation_domain=DOMAIN, translation_key="stopped"
            )
        return self._queue.join(context)

    def gathering(self) -> AbstractContextManager[None]:
        """Hold commands back while the block runs, so that they share a write."""
        return self._queue.delayed()

    async def async_redraw(self, context: Context | None) -> None:
        """Write the board as it is, and wait for that. Raises HomeAssistantError."""
        await self.async_join(context)[1]

    async def async_change(self, change: Change, context: Context | None) -> None:
        """Change the board, and wait until the chip shows it or is known to be away."""
        call, done = self.async_join(context)
        change(self.board, call.request, self.available)
        try:
            await done
        except HomeAssistantError:
            if self.available:
                raise

    async def async_command_pin(
        self, output: Output, on: bool, value: float | None, context: Context | None
    ) -> None:
        """Switch a pin or set its value. Going off is saved before this returns."""
        call, done = self.async_join(context)
        output.obey(on, value, self.hass.loop.time())
        call.outputs[done] = output
        await self.store.async_save_if_off(self.board.pins.key_of(output), output)
        await done

    async def async_identify(self, channel: int) -> None:
        """Blink one channel, so that the user can find its wire.

        Any other such blinking ends, and this one does within two minutes.
        Raises HomeAssistantError if the chip cannot be reached.
        """
        _, done = self.async_join(None)
        blink_only(self.board, channel, self.hass.loop.time())
        await done

    @property
    def identifying(self) -> bool:
        """Whether a channel is still blinking for `async_identify`."""
        return is_blinking(self.board, self.hass.loop.time())

    @callback
    def async_end_identify(self) -> None:
        """Stop the blinking that `async_identify` began, if there is any."""
        if self._is_running():
            blink_only(self.board, None, self.hass.loop.time())
            self.bus.update_soon(
                self.schedule, lambda _error: self.reporter.report_all()
            )

    def _carry_out(self, batch: Batch) -> None:
        # A fade runs from when it was asked for. Otherwise it would end late by the
        # time that the same call spends on other lights and other chips.
        now = batch.asked_at
        self.board.drawn_at = self.schedule.pacer.shown_at(now)
        for call in batch.calls.values():
            for output in call.outputs.values():
                self.reporter.note_change(output, call.context)
            if call.request.notified:
                self.reporter.note_change(NOTIFICATIONS, call.context)
            try:
                before = self.reporter.unreported_states()
                lights = carry_out(self.board, call.request, now)
                self.reporter.note_changed_lights(lights, before, call.context)
            except Exception as err:
                call.fail_alone(err)
        self.bus.update_soon(self.schedule, partial(self._written, batch))
        self._save_soon()

    @callback
    def _written(self, batch: Batch, error: BusError | None) -> None:
        for call in batch.calls.values():
            for output in call.outputs.values():
                output.settle(written=error is None)
                self._save_soon()
            for done in call.waiters:
                failure = error
                if call.crash and done not in call.outputs:
                    failure = internal_error(call.crash)
                self._answer(done, failure)
        # The entities' states come after the chip, since they take longer to write.
        self.reporter.report_changes(next(reversed(batch.calls.values())).context)

    def _answer(self, done: asyncio.Future[None], error: BusError | None) -> None:
        if done.cancelled():
            return
        if error:
            done.set_exception(translated(HomeAssistantError, error, self.config))
        else:
            done.set_result(None)

    def snapshot(self) -> Saved:
        """Return the state, as it is saved."""
        return save(self.board, current_moment(self.hass))

    def _save_soon(self) -> None:
        if self._is_running():
            self.store.async_save_soon()
