"""The owner of one chip's state: takes commands, and keeps the chip showing them."""

import asyncio
from collections.abc import Callable, Hashable, Iterable, Iterator
from contextlib import contextmanager, suppress
from functools import partial
from typing import NamedTuple

from homeassistant.config_entries import ConfigEntry
from homeassistant.core import CALLBACK_TYPE, Context, HomeAssistant, callback
from homeassistant.exceptions import HomeAssistantError
from homeassistant.helpers import entity_registry as er

from .build import build_show
from .buses import async_get_pool
from .calls import async_update_listeners
from .config import ChipConfig
from .const import DOMAIN
from .health import Health
from .i2c.bus import Bus
from .i2c.device import Device
from .i2c.errors import BusError, BusMovedError
from .i2c.link import Link
from .i2c.pacing import Picture
from .lighting import saved
from .lighting.light import Light
from .lighting.look import Look
from .lighting.precedence import Request, carry_out
from .lighting.show import CHIP_LIGHT
from .messages import translated
from .registry import async_disabled_keys
from .storage import ChipStore

type NxpLedConfigEntry = ConfigEntry[NxpLedCoordinator]
type Listener = Callable[[Context | None], None]

# What an entity can listen to, besides a light and the chip light.
INPUTS = "inputs"


class _Caller(NamedTuple):
    request: Request
    context: Context | None
    done: asyncio.Future[None]


class NxpLedCoordinator:
    """Stands between a chip's entities and its bus.

    It is no DataUpdateCoordinator: state flows to the chip, on the bus's schedule,
    and a command concerns a few of the chip's many entities.
    """

    bus: Bus

    def __init__(
        self, hass: HomeAssistant, entry: ConfigEntry, config: ChipConfig
    ) -> None:
        """Build the lights, all off, without touching the chip."""
        self.hass = hass
        self.entry = entry
        self.config = config
        self.chip = config.model.chip(config.settings)
        self._disabled = async_disabled_keys(hass, entry)
        self.show = build_show(
            config, self.chip, lambda light: light.key not in self._disabled
        )
        self.link = Link(
            Device(config.bus, config.address, self.chip),
            self,
            config.input_interval if config.inputs else None,
        )
        self._health = Health(hass, entry.entry_id, config)
        self._store = ChipStore(hass, entry.entry_id)
        self._listeners: dict[Hashable, list[Listener]] = {}
        self._callers: list[_Caller] = []
        self._collectors = 0
        # The entities whose states are yet to be written, and who changed each.
        self._credit: dict[Hashable, Context | None] = {}
        self._running = False

    @property
    def available(self) -> bool:
        """Whether the chip can be reached."""
        return self.link.fault is None

    def look(self, subject: Hashable) -> Look:
        """Return what a light or the chip light reports."""
        if isinstance(subject, Light):
            return self.show.rig.look(subject)
        return self.show.look()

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
            await self._async_restore(switch_on)
            self.bus.attach(self.link)
            await self.bus.update(self.link)
        except BaseException as err:
            if isinstance(err, BusError):
                self._health.async_update_issues(err)
            await self._async_let_go()
            raise
        self._health.async_update_issues(None)
        self._running = True

    async def _async_restore(self, switch_on: bool | None) -> None:
        entry = self.entry
        has_run = er.async_entries_for_config_entry(
            er.async_get(self.hass), entry.entry_id
        )
        data = await self._store.async_load(entry.title, expected=bool(has_run))
        now = self.hass.loop.time()
        if data is not None:
            saved.restore(self.show, data, self._disabled, now)
        if switch_on is not None:
            self.show.switch_all(switch_on, now)
        if saved.save(self.show) != data:
            self._save_soon()

    async def async_stop(self) -> None:
        """Save the state, leave a steady picture and give up the bus."""
        if not self._running:
            return
        self._running = False
        self._apply()
        await self._store.async_flush()
        self.show.still(self.hass.loop.time())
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
        # Wait a turn of the loop, to see all that one call or scene asks of this chip.
        if not self._callers:
            self.hass.loop.call_soon(self._apply)
        done = self.hass.loop.create_future()
        self._callers.append(_Caller(request, context, done))
        return done

    @contextmanager
    def collecting(self) -> Iterator[None]:
        """Keep requests waiting for a few turns of the loop, to apply them together."""
        self._collectors += 1
        try:
            yield
        finally:
            self._collectors -= 1
            self._apply()

    def commanded_by(self, context: Context | None) -> set[Light]:
        """Return the lights that an action call or a scene has just commanded."""
        return {
            light
            for caller in self._callers
            if caller.context == context
            for light, _ in caller.request.commands
        }

    @callback
    def _apply(self) -> None:
        if not self._callers or (self._collectors and self._running):
            return
        callers, self._callers = self._callers, []
        by_context: dict[str | None, list[_Caller]] = {}
        for caller in callers:
            context_id = caller.context.id if caller.context else None
            by_context.setdefault(context_id, []).append(caller)
        now = self.hass.loop.time()
        self.show.drawn_at = self.link.pacer.shown_at(now)
        for together in by_context.values():
            self._carry_out(together, now)
        self.bus.request(self.link, partial(self._written, callers))
        self._save_soon()

    def _carry_out(self, callers: list[_Caller], now: float) -> None:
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
    def _written(self, callers: list[_Caller], error: BusError | None) -> None:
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
        for subject in sorted(credit, key=lambda subject: subject == CHIP_LIGHT):
            self._notify([subject], credit[subject])

    def _save_soon(self) -> None:
        self._store.async_save_soon(partial(saved.save, self.show))

    @callback
    def async_add_listener(
        self, subject: Hashable, listener: Listener
    ) -> CALLBACK_TYPE:
        """Call a listener when its subject or the availability may have changed."""
        listeners = self._listeners.setdefault(subject, [])
        listeners.append(listener)
        return partial(listeners.remove, listener)

    def _notify(
        self, subjects: Iterable[Hashable], context: Context | None = None
    ) -> None:
        for subject in subjects:
            for listener in self._listeners.get(subject, ()):
                listener(context)

    def draw(self, now: float) -> Picture:
        """Return the chip's registers for a time from now on."""
        frame, drifting, until = self.show.render(now)
        return Picture(self.chip.encode(frame), drifting, until)

    def fault_changed(self) -> None:
        """Tell the user and the entities that the chip has failed, or is back."""
        if not self._running:
            return
        if isinstance(self.link.fault, BusMovedError):
            self.hass.config_entries.async_schedule_reload(self.entry.entry_id)
        else:
            self._health.async_log_fault(self.link.fault)
            self._health.async_update_issues(self.link.fault)
            self._notify(self._listeners)

    def was_reset(self) -> None:
        """Note that the chip had to be put right."""
        self._health.async_note_reset()

    def inputs_changed(self) -> None:
        """Tell the inputs' entities."""
        self._notify([INPUTS])
