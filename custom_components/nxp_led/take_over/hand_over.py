"""Carrying out a take-over's plan, and undoing it.

Registered entities can move only to an entry that exists, and must move before that
entry adds its own. So a flow only announces a hand-over, and the first set-up of the
new entry begins it. Removing that entry gives them back to the `pca9685`
integration, whether a set-up failed or the user wants to return.
"""

import asyncio
from contextlib import suppress
from functools import partial
import math

from homeassistant.config_entries import (
    ConfigEntry,
    ConfigEntryDisabler,
    ConfigEntryState,
    OperationNotAllowed,
)
from homeassistant.core import HomeAssistant, callback
from homeassistant.exceptions import ConfigEntryError
from homeassistant.helpers import entity_registry as er
from homeassistant.helpers.entity import entity_sources
from homeassistant.util.hass_dict import HassKey

from ..board_builder import build_board
from ..buses import async_borrow_bus, async_locate
from ..chip_config import ChipConfig
from ..const import CONF_CHIP_LIGHT, DOMAIN, LOGGER, SUBENTRY_PIN
from ..lib.board.saved import Moment
from ..lib.board.saving import save
from ..lib.errors import BusError
from ..messages import FormError
from ..ownership.claims import async_borrow_own_bus
from ..storage.chip_store import ChipStore
from . import entities, registers, states
from .old_entries import OLD_DOMAIN, async_find
from .plan import TakeOverPlan

# The hand-overs that are under way, by bus and address.
DATA_HAND_OVERS: HassKey[dict[tuple[str, int], HandOver]] = HassKey(
    f"{DOMAIN}_hand_overs"
)
# The entries that are being removed because their hand-over has failed.
DATA_UNDOING: HassKey[set[str]] = HassKey(f"{DOMAIN}_undoing")
# An entry in any other state is neither driving the chip nor about to.
_ACTIVE = (ConfigEntryState.LOADED, ConfigEntryState.SETUP_RETRY)


class HandOver:
    """One chip's move from the other integration to a new entry of ours."""

    def __init__(self, plan: TakeOverPlan, bus: str, address: int) -> None:
        """Change nothing yet."""
        self._hass = plan.hass
        self._plan = plan
        self._bus = bus
        self._address = address
        self._registered = {
            entity.id: registered
            for entity in plan.entities
            if (registered := entities.async_old_entity(plan.hass, entity))
        }
        self._enabled = [old for old in plan.old_entries if not old.disabled_by]
        self._unloaded: list[ConfigEntry] = []
        self._error: FormError | BusError | None = None
        self._conclusion: asyncio.Task[None] | None = None

    @callback
    def async_announce(self) -> None:
        """Leave this hand-over for the new entry's first set-up to find.

        Raises FormError if an old entry is busy, or one of its lights is fading.
        """
        under_way = self._hass.data.setdefault(DATA_HAND_OVERS, {})
        if (self._bus, self._address) in under_way or any(
            not old.state.recoverable
            and old.state is not ConfigEntryState.MIGRATION_ERROR
            for old in self._plan.old_entries
        ):
            raise FormError("take_over_busy")
        for old in self._plan.old_entries:
            registry = er.async_get(self._hass)
            for registered in er.async_entries_for_config_entry(registry, old.entry_id):
                if seconds := states.fade_seconds_left(
                    self._hass, registered.entity_id
                ):
                    raise FormError(
                        "take_over_fading",
                        entity_id=registered.entity_id,
                        seconds=math.ceil(seconds),
                    )
        under_way[self._bus, self._address] = self

    async def async_begin(self, entry: ConfigEntry) -> None:
        """Make a new entry find the old entities and their states as its own."""
        self._conclude_after_set_up(entry)
        try:
            await self._async_move(entry)
        except (FormError, BusError) as err:
            self._error = err
            raise ConfigEntryError(str(err)) from err

    async def async_result(self, entry: ConfigEntry) -> None:
        """Wait for the end. Raises FormError or BusError if all had to be undone."""
        await asyncio.shield(self._conclude_after_set_up(entry))
        if self._error:
            raise self._error

    def _conclude_after_set_up(self, entry: ConfigEntry) -> asyncio.Task[None]:
        # This needs its own task, since the flow's task ends if the browser is closed.
        if self._conclusion is None:
            self._conclusion = self._hass.async_create_task(self._async_conclude(entry))
        return self._conclusion

    async def _async_move(self, entry: ConfigEntry) -> None:
        hass = self._hass
        remembered = {
            key: await states.async_remember(hass, registered.entity_id)
            for key, registered in self._registered.items()
        }
        for old in self._enabled:
            if old.state in _ACTIVE:
                self._unloaded.append(old)
                if not await hass.config_entries.async_unload(old.entry_id):
                    raise FormError("take_over_busy")
        async with async_borrow_bus(hass, self._bus) as bus:
            outputs = await bus.run(partial(registers.read_outputs, self._address))
            await bus.run(partial(registers.allow_bursts, self._address))

        config = ChipConfig.of(entry)
        board = build_board(config, ())
        lights = {light.key: light for light in board.lights}
        subentries = {sub.unique_id: sub for sub in entry.subentries.values()}
        for entity in self._plan.entities:
            duties = [outputs.duties[channel] for channel in entity.channels]
            last = remembered.get(entity.id, states.Remembered())
            key = entities.key_of(subentries[entity.id])
            if entity.subentry_type == SUBENTRY_PIN:
                states.set_number(board.output(key), duties[0], last)
            else:
                board.put(lights[key], states.state_for(duties, last), 0.0)
        store = ChipStore(hass, entry.entry_id)
        await store.async_save_once(save(board, Moment(0.0, 0.0)))
        # Without this saved state, the new entry would turn the LEDs off.
        if store.failing:
            raise FormError("take_over_not_saved")
        for key, registered in self._registered.items():
            entities.async_take(hass, registered, entry, subentries[key])

    async def _async_conclude(self, entry: ConfigEntry) -> None:
        # The set-up holds this lock until it is over.
        async with entry.setup_lock:
            del self._hass.data[DATA_HAND_OVERS][self._bus, self._address]
        try:
            if self._all_loaded(entry):
                await self._async_finish()
                return
        except Exception:
            LOGGER.exception("Could not finish taking over %s", entry.title)
        self._error = self._error or FormError("take_over_failed")
        await self._async_undo(entry)

    def _all_loaded(self, entry: ConfigEntry) -> bool:
        # An entry is LOADED even if a platform has failed, so check each entity too.
        return entry.state is ConfigEntryState.LOADED and all(
            entities.stays_disabled(self._hass, registered)
            or registered.entity_id in entity_sources(self._hass)
            for registered in self._registered.values()
        )

    async def _async_finish(self) -> None:
        for old in self._enabled:
            await self._async_set_disabled_by(old, ConfigEntryDisabler.USER)
        for registered in self._registered.values():
            entities.async_settle_in(self._hass, registered)

    async def _async_undo(self, entry: ConfigEntry) -> None:
        undoing = self._hass.data.setdefault(DATA_UNDOING, set())
        undoing.add(entry.entry_id)
        await self._hass.config_entries.async_remove(entry.entry_id)
        undoing.remove(entry.entry_id)
        for old in self._enabled:
            await self._async_set_disabled_by(old, None)
        for old in self._unloaded:
            if old.state is ConfigEntryState.NOT_LOADED:
                await self._hass.config_entries.async_reload(old.entry_id)

    async def _async_set_disabled_by(
        self, old: ConfigEntry, disabled_by: ConfigEntryDisabler | None
    ) -> None:
        # For an entry whose migration failed, Home Assistant stores the change and then
        # raises, because it cannot reload the entry.
        with suppress(OperationNotAllowed):
            await self._hass.config_entries.async_set_disabled_by(
                old.entry_id, disabled_by
            )


@callback
def async_is_undoing(hass: HomeAssistant, entry: ConfigEntry) -> bool:
    """Tell whether an entry is being removed without ever having had its chip."""
    return entry.entry_id in hass.data.get(DATA_UNDOING, ())


async def async_before_set_up(hass: HomeAssistant, entry: ConfigEntry) -> None:
    """Begin an entry's hand-over, or refuse to start beside an enabled old entry."""
    config = ChipConfig.of(entry)
    bus, address = config.bus, config.address
    if hand_over := hass.data.get(DATA_HAND_OVERS, {}).get((bus, address)):
        await hand_over.async_begin(entry)
        return
    with suppress(BusError):
        bus = (await async_locate(hass, bus, config.adapter)).path
    for old in await async_find(hass, bus, address):
        # An entry made by our release 1.0.0 lacks this option. That release started
        # beside an enabled old entry, so such an entry must still do so.
        if not old.disabled_by and CONF_CHIP_LIGHT in entry.options:
            raise ConfigEntryError(
                translation_domain=DOMAIN, translation_key="old_entry_enabled"
            )


async def async_give_back(hass: HomeAssistant, entry: ConfigEntry) -> None:
    """Return what an entry took over, before it is deleted along with the entry."""
    givers = []
    for old in hass.config_entries.async_entries(OLD_DOMAIN):
        if taken := entities.async_taken_entities(hass, entry, old):
            givers.append(old)
        for registered, subentry in taken:
            entities.async_give_back(hass, registered, old, subentry)
    if not givers:
        return
    config = ChipConfig.of(entry)
    try:
        async with async_borrow_own_bus(hass, entry, config) as bus:
            await bus.run(partial(registers.hand_back, config))
    except BusError as err:
        LOGGER.warning(
            "Could not prepare %s for the pca9685 integration (%s). Cut the chip's "
            "power before you enable that entry",
            entry.title,
            err,
        )
    for old in givers:
        if old.state is ConfigEntryState.LOADED:
            hass.config_entries.async_schedule_reload(old.entry_id)
