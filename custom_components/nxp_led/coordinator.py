"""The owner of one chip's state: takes commands, and keeps the chip showing them."""

import asyncio
from collections.abc import Callable, Hashable, Iterable
from contextlib import suppress
from functools import partial

from homeassistant.config_entries import ConfigEntry
from homeassistant.core import CALLBACK_TYPE, Context, HomeAssistant, callback
from homeassistant.exceptions import HomeAssistantError
from homeassistant.helpers import entity_registry as er
from homeassistant.util import dt as dt_util

from .buses import async_get_pool
from .chip_config import ChipConfig
from .const import DOMAIN
from .health import Health
from .lib.chips.frame import Blink
from .lib.i2c.bus import Bus
from .lib.i2c.device import Device
from .lib.i2c.errors import BusError, BusMovedError
from .lib.i2c.link import Link
from .lib.i2c.pacing import Pacer
from .lib.lighting import saved
from .lib.lighting.light import Light
from .lib.lighting.look import Command, Look
from .lib.lighting.precedence import Request, carry_out
from .lib.lighting.show import CHIP_LIGHT
from .messages import translated
from .registry import async_disabled_keys
from .runtime.call_addresses import async_update_listeners
from .runtime.request_queue import Caller, RequestQueue
from .runtime.show_builder import build_show
from .runtime.storage import ChipStore

type NxpLedConfigEntry = ConfigEntry[NxpLedCoordinator]
type Listener = Callable[[Context | None], None]

# What an entity can listen to, besides a light and the chip light.
CURRENT = "current"
INPUTS = "inputs"


class NxpLedCoordinator:
    """Stands between a chip's entities and its bus.

    It is no DataUpdateCoordinator: state flows to the chip, on the bus's schedule,
    and a command concerns a few of the chip's many entities.
    """

    bus: Bus

    def __init__(
        self, hass: HomeAssistant, entry: NxpLedConfigEntry, config: ChipConfig
    ) -> None:
        """Build the lights, all off, without touching the chip."""
        self.hass = hass
        self.entry = entry
        self.config = config
        self.chip = config.model.chip(config.settings)
        self._disabled = async_disabled_keys(hass, entry, config)
        self.show = build_show(config, self.chip, self._disabled)
        self.link = Link(
            Device(config.bus, config.address, self.chip),
            Pacer(self.show.render, self.chip.encode),
            self,
            config.input_interval if config.settings.input_channels else None,
        )
        self._health = Health(hass, entry.entry_id, config)
        self._store = ChipStore(hass, entry.entry_id)
        self._listeners: dict[Hashable, list[Listener]] = {}
        self.queue = RequestQueue(hass, self._apply)
        # The entities whose states are yet to be written, and who changed each.
        self._credit: dict[Hashable, Context | None] = {}
        self._faint = 0
        self._identified: Light | None = None
        self._running = False

    @property
    def available(self) -> bool:
        """Whether the chip can be reached."""
        return self.link.fault is None

    def look(self, subject: Hashable) -> Look:
        """Return what a light or the chip light reports."""
        now = self.hass.loop.time()
        if isinstance(subject, Light):
            return self.show.look(subject, now)
        return self.show.chip_look(now)

    async def async_start(self, switch_on: bool | None = None) -> None:
        """Show what was saved, or all lights on or off. Raises BusError."""
        pool = async_get_pool(self.hass)
        try:
            self.bus = await pool.acquire(self.config.bus)
        except BusError as err:
            self._health.async_update_issues(err)
            raise
        try:
            await async_update_listeners(self.hass, self.bus, self.config)
            stored = await self._async_restore(switch_on)
            self.bus.attach(self.link)
            await self.bus.update(self.link)
        except BaseException as err:
            if isinstance(err, BusError):
                self._health.async_update_issues(err)
            await self._async_let_go()
            raise
        self._health.async_update_issues(None)
        self._running = True
        self._faint = self.show.too_faint()
        if self.snapshot() != stored:
            self._save_soon()

    async def _async_restore(self, switch_on: bool | None) -> saved.Saved | None:
        entry = self.entry
        has_run = er.async_entries_for_config_entry(
            er.async_get(self.hass), entry.entry_id
        )
        data = await self._store.async_load(entry.title, expected=bool(has_run))
        moment = self._moment()
        if data is None:
            # Even if the chip is away, so that a lost file is warned of only once.
            self._save_soon()
        else:
            saved.restore(self.show, data, self._disabled, moment)
        if switch_on is not None:
            self.show.switch_all(switch_on, moment.now)
        return data

    async def async_stop(self) -> None:
        """Save the state, leave the LEDs steady and give up the bus."""
        if not self._running:
            return
        self._running = False
        self.queue.flush()
        moment = self._moment()
        self.show.end_dimming(moment.now)
        held = saved.save(self.show, moment, held=True)
        self.show.hold(moment.now)
        self._store.async_save_soon(lambda: held)
        await self._store.async_flush()
        with suppress(BusError):
            await self.bus.update(self.link)
        await self._async_let_go()

    async def _async_let_go(self) -> None:
        self._health.async_stop()
        self.bus.detach(self.link)
        await self._store.async_flush()
        await self.bus.release()

    @callback
    def async_request(
        self, request: Request, context: Context | None
    ) -> asyncio.Future[None]:
        """Carry out a request. The future is done once the chip shows it."""
        if not self._running:
            raise HomeAssistantError(
                translation_domain=DOMAIN, translation_key="stopped"
            )
        return self.queue.add(request, context)

    async def async_identify(self, channel: int) -> None:
        """Blink one channel in place of the last, for two minutes at most.

        Raises HomeAssistantError if the chip cannot be reached.
        """
        self.async_end_identify()
        (light,) = (x for x in self.show.rig.channels if channel in x.channels)
        self._identified = light
        command = Command(brightness=255, blink=Blink(0.5, 0.5), times=240)
        await self.async_request(Request([(light, command)]), None)

    @callback
    def async_end_identify(self) -> None:
        """Stop that blinking, if there is any."""
        light, self._identified = self._identified, None
        if light and self._running:
            light.flash = None
            self.bus.update_soon(self.link, lambda _error: None)

    def _apply(self, callers: list[Caller]) -> None:
        by_context: dict[str | None, list[Caller]] = {}
        for caller in callers:
            context_id = caller.context.id if caller.context else None
            by_context.setdefault(context_id, []).append(caller)
        # A fade runs from when it was asked for. Otherwise it would end late by the
        # time that the same call spends on other lights and other chips.
        now = callers[0].asked_at
        self.show.drawn_at = self.link.pacer.shown_at(now)
        for together in by_context.values():
            self._carry_out(together, now)
        self.bus.update_soon(self.link, partial(self._written, callers))
        self._save_soon()

    def _carry_out(self, callers: list[Caller], now: float) -> None:
        """Apply the requests of one context, and credit it with what they change."""
        before = {subject: self.look(subject) for subject in self._credit}
        lights = carry_out(self.show, [caller.request for caller in callers], now)
        subjects: list[Hashable] = [
            related for light in lights for related in self.show.rig.related(light)
        ]
        if self.show.chases:
            subjects.append(CHIP_LIGHT)
        for subject in subjects:
            # A call that changes nothing takes no credit from one that did.
            if subject not in before or before[subject] != self.look(subject):
                self._credit[subject] = callers[0].context

    @callback
    def _written(self, callers: list[Caller], error: BusError | None) -> None:
        for caller in callers:
            if caller.done.cancelled():
                continue
            if error:
                caller.done.set_exception(
                    translated(HomeAssistantError, error, self.config)
                )
            else:
                caller.done.set_result(None)
        # States are written after the chip, as they take longer than the wire does.
        credit, self._credit = self._credit, {}
        if self.show.rig.groups:
            # One light can take away the fine steps that kept another's weak LED lit.
            faint = self.show.too_faint()
            for light in self.show.rig.lights:
                if light.bits & (faint ^ self._faint):
                    credit.setdefault(light, callers[-1].context)
            self._faint = faint
        for subject in sorted(credit, key=lambda subject: subject == CHIP_LIGHT):
            self._notify([subject], credit[subject])
        self._notify([CURRENT], callers[-1].context)

    def _moment(self) -> saved.Moment:
        return saved.Moment(self.hass.loop.time(), dt_util.utcnow().timestamp())

    def snapshot(self) -> saved.Saved:
        """Return the state, as it is saved."""
        return saved.save(self.show, self._moment())

    def _save_soon(self) -> None:
        self._store.async_save_soon(self.snapshot)

    @callback
    def async_add_listener(
        self, subject: Hashable, listener: Listener
    ) -> CALLBACK_TYPE:
        """Tell a listener when its subject or the availability may have changed."""
        listeners = self._listeners.setdefault(subject, [])
        listeners.append(listener)
        return partial(listeners.remove, listener)

    def _notify(
        self, subjects: Iterable[Hashable], context: Context | None = None
    ) -> None:
        for subject in subjects:
            for listener in self._listeners.get(subject, ()):
                listener(context)

    def fault_changed(self) -> None:
        """Tell the user and the entities that the chip has failed, or is back."""
        if not self._running:
            return
        if isinstance(self.link.fault, BusMovedError):
            self.hass.config_entries.async_schedule_reload(self.entry.entry_id)
        else:
            if self.link.fault:
                self.show.end_dimming(self.hass.loop.time())
                self._save_soon()
            self._health.async_log_fault(self.link.fault)
            self._health.async_update_issues(self.link.fault)
            self._notify(self._listeners)

    def was_reset(self) -> None:
        """Note that the chip had to be put right."""
        self._health.async_note_reset()

    def inputs_changed(self) -> None:
        """Tell the inputs' entities."""
        self._notify([INPUTS])
