"""Attaching one chip to its bus, and handling its outages and power cuts."""

from collections.abc import Callable, Collection
from contextlib import suppress

from homeassistant.core import HomeAssistant

from ..buses import async_get_pool
from ..chip_config import ChipConfig
from ..health import Health
from ..lib.board.board import Board
from ..lib.board.events import Event, apply_event, power_cut_changes_frame
from ..lib.chips.chip import Feature
from ..lib.i2c.bus import Bus
from ..lib.i2c.device import I2cDevice
from ..lib.i2c.errors import BusError, BusMovedError
from ..lib.i2c.inputs import Inputs
from ..lib.i2c.pacing import Pacer
from ..lib.i2c.schedule import Schedule
from ..lib.pins.output import PinMode
from .call_addresses import async_update_listeners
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
        health: Health,
        reporter: Reporter,
        on_interruption: Callable[[], None],
        on_bus_moved: Callable[[], None],
    ) -> None:
        """Touch nothing yet. `disabled` holds the keys of the disabled entities.

        `on_interruption` is called when an outage or a power cut has changed the board,
        and `on_bus_moved` when the chip's bus has to be looked for anew.
        """
        self._hass = hass
        self._config = config
        self._board = board
        self._health = health
        self._reporter = reporter
        self._on_interruption = on_interruption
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
            apply_event(self._board, Event.CONTACT_LOST, self._hass.loop.time())
            self._on_interruption()
        if isinstance(fault, BusMovedError):
            self._on_bus_moved()
        else:
            self._health.async_log_fault(fault)
            self._health.async_update_issues(fault)
            self._reporter.report_all()

    def needs_check_first(self, update: bool) -> bool:
        """Ask for a check before each write while a pin with a time limit is on.

        After an unnoticed power cut, the write could start that pin again. A chip that
        is asleep after power-on needs no check before a mere frame.
        """
        if not (timed := self._board.pins.timed):
            return False
        chip, now = self._board.chip, self._hass.loop.time()
        return (
            chip.readable
            and (update or Feature.SLEEP not in chip.features)
            and any(output.is_on(now) for output in timed)
        )

    def power_cut_changes_frame(self) -> bool:
        """Tell whether a power cut would change what the chip should show."""
        return power_cut_changes_frame(self._board, self._hass.loop.time())

    def was_reset(self) -> None:
        """Count the reset, and turn off the pins that have a time limit."""
        self._health.async_note_reset()
        apply_event(self._board, Event.RESET, self._hass.loop.time())
        self._reporter.report(self._board.pins.outputs.values())

    def found_dark(self) -> None:
        """Adapt fades and fans to the fact that all outputs have been off."""
        if self.power_cut_changes_frame():
            apply_event(self._board, Event.FOUND_DARK, self._hass.loop.time())
            self._on_interruption()
            self._reporter.report_all()

    def without_frame(self) -> Callable[[bytes | None], bytes | None]:
        """Return how to turn off the pins that an outage leaves off, and no more."""
        chip, last_image = self._board.chip, self.schedule.pacer.image or None
        pins = [
            output.channel
            for output in self._board.pins.outputs.values()
            if output.fail_safe or not output.state.on
        ]

        def turning_off(shadow: bytes | None) -> bytes | None:
            image = shadow if chip.readable else last_image
            return chip.turning_off(image, pins) if pins else None

        return turning_off

    def inputs_changed(self) -> None:
        """Have the states of the inputs' entities written."""
        self._reporter.report([INPUTS])
