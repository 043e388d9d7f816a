"""Attaching one chip to its bus, and handling its outages and power cuts."""

from collections.abc import Callable, Collection
from contextlib import suppress

from homeassistant.core import HomeAssistant

from ..buses import async_get_pool
from ..call_addresses import async_update_listeners
from ..chip_config import ChipConfig
from ..health import Health
from ..lib.board.board import Board
from ..lib.board.events import Event, power_cut_changes_frame
from ..lib.errors import BusError, BusMovedError
from ..lib.i2c.bus import Bus
from ..lib.i2c.device import I2cDevice
from ..lib.i2c.inputs import Inputs
from ..lib.i2c.pacing import Pacer
from ..lib.i2c.schedule import Schedule
from ..lib.pins.output import PinMode
from ..pin_safety.guard import PinGuard
from .reporter import INPUTS, Reporter


class BusClient:
    """Passes what a chip's schedule reports on to the board, repairs and entities."""

    bus: Bus

    def __init__(
        self,
        hass: HomeAssistant,
        config: ChipConfig,
        board: Board,
        *,
        disabled: Collection[str],
        guard: PinGuard,
        health: Health,
        reporter: Reporter,
        on_event: Callable[[Event], None],
        on_bus_moved: Callable[[], None],
    ) -> None:
        """Touch nothing yet. `disabled` holds the keys of the disabled entities.

        `on_event` is called to change the board after an outage or a power cut, and
        `on_bus_moved` when the chip's bus has to be looked for anew.
        """
        self._hass = hass
        self._config = config
        self._board = board
        self._health = health
        self._reporter = reporter
        self._guard = guard
        self._on_event = on_event
        self._on_bus_moved = on_bus_moved
        self._has_bus = False
        self._established = False
        """Whether the first frame has been written, and the chip is still attached."""
        debounce = {
            pin.channel: pin.debounce
            for pin in config.pins_in(PinMode.INPUT)
            if pin.id not in disabled
        }
        self.schedule = Schedule(
            I2cDevice(config.bus, config.address, board.chip),
            Pacer(board.render, board.chip.encode),
            self,
            Inputs(debounce, config.input_interval),
        )

    async def async_open(self, prepare: Callable[[], object]) -> None:
        """Take the bus, call `prepare`, and write the first frame. Raises BusError."""
        try:
            self.bus = await async_get_pool(self._hass).acquire(
                self._config.bus, self._config.adapter
            )
            self._has_bus = True
            await async_update_listeners(self._hass, self.bus, self._config)
            prepare()
            self.bus.attach(self.schedule)
            await self.bus.update(self.schedule)
        except BaseException:
            await self.async_close()
            raise
        self._health.async_update_issues(None)
        self._established = True

    async def async_redraw(self) -> None:
        """Write the board as it is now, if the chip is attached and can be reached."""
        if self._established:
            with suppress(BusError):
                await self.bus.update(self.schedule)

    def detach(self) -> None:
        """Write no more, and leave the pins as they are."""
        if self._has_bus:
            self._established = False
            self._health.async_stop()
            self.bus.detach(self.schedule)

    async def async_close(self) -> None:
        """Give up the bus."""
        self.detach()
        if self._has_bus:
            self._has_bus = False
            await self.bus.release()

    def fault_changed(self) -> None:
        """Tell the user and the entities that the chip has failed, or is back."""
        if not self._established:
            return
        if fault := self.schedule.fault:
            self._on_event(Event.CONTACT_LOST)
        if isinstance(fault, BusMovedError):
            self._on_bus_moved()
        else:
            self._health.async_log_fault(fault)
            self._health.async_update_issues(fault)
            self._reporter.report_all()

    def needs_check_first(self, update: bool) -> bool:
        """Tell whether a write must wait for a check, lest it start a pump again."""
        return self._guard.needs_check_first(update, self._hass.loop.time())

    def power_cut_changes_frame(self) -> bool:
        """Tell whether a power cut would change what the chip should show."""
        now = self._hass.loop.time()
        return self._guard.power_cut_stops_a_pin(now) or power_cut_changes_frame(
            self._board, now
        )

    def was_reset(self) -> None:
        """Count the reset, and report the pins that it has turned off."""
        self._on_event(Event.RESET)
        self._health.async_note_reset()
        self._reporter.report(self._board.pins.outputs.values())

    def found_dark(self) -> None:
        """Adapt fades and fans to the fact that all outputs have been off."""
        if self.power_cut_changes_frame():
            self._on_event(Event.FOUND_DARK)
            self._reporter.report_all()

    def without_frame(self) -> Callable[[bytes | None], bytes | None]:
        """Return how to turn pins off, now that no frame can be rendered."""
        return self._guard.pins_off_without_rendering(self.schedule.device.written)

    def inputs_changed(self) -> None:
        """Have the states of the inputs' entities written."""
        self._reporter.report([INPUTS])
