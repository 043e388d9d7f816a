"""A chip's lights, for the actions that must reach them while the chip is away.

Home Assistant passes no action to an unavailable entity, and an entry that waits for
its chip has no entities at all. So these actions find the lights in the entity
registry. For an entry that is not running, they change its saved state.
"""

import asyncio
from collections.abc import Callable, Iterable, Mapping
from functools import partial
import math

from homeassistant.config_entries import ConfigEntryState
from homeassistant.const import Platform
from homeassistant.core import Context, HomeAssistant, callback
from homeassistant.exceptions import HomeAssistantError
from homeassistant.helpers import entity_registry as er

from ..chip_config import ChipConfig
from ..const import DOMAIN
from ..coordinator import NxpLedConfigEntry
from ..lib.board.board import CHIP_LIGHT, Board
from ..lib.board.restoring import restore
from ..lib.board.saved import Saved, timers_in
from ..lib.board.saving import save
from ..lib.board.target_rules import AnyLight, Request, carry_out
from ..lib.lights.light import Light
from ..lib.lights.state import Command
from ..lifecycle import DATA_LIFECYCLES, async_get_lifecycle
from ..registry import async_disabled_keys
from ..runtime.board_builder import build_board
from ..runtime.storage import current_moment
from ..unique_ids import key_of

# Changes a board's notifications, or adds commands for its lights to a request.
type Change = Callable[[Board, Request], None]


class ChipLights:
    """One entry's lights, as they are when an action is called."""

    def __init__(self, hass: HomeAssistant, entry: NxpLedConfigEntry) -> None:
        """Read the registry, and the running board or else the saved state."""
        self._hass = hass
        self._entry = entry
        lifecycle = hass.data[DATA_LIFECYCLES].get(entry.entry_id)
        self.board = (
            entry.runtime_data.board
            if entry.state is ConfigEntryState.LOADED
            else self._board_from(lifecycle.saved if lifecycle else None)
        )
        """For planning only. A reload may replace it, so a change goes by keys."""
        by_key: dict[str, AnyLight] = {CHIP_LIGHT: CHIP_LIGHT, **self.board.by_key}
        found = er.async_entries_for_config_entry(er.async_get(hass), entry.entry_id)
        self.entities = {
            by_key[key]: entity
            for entity in found
            if entity.domain == Platform.LIGHT
            and (key := key_of(entry.entry_id, entity.unique_id)) in by_key
        }
        """Each light's entry in the entity registry, which may be a disabled one."""
        self.by_entity_id = {
            entity.entity_id: light for light, entity in self.entities.items()
        }

    def _board_from(self, saved: Saved | None) -> Board:
        config = ChipConfig.of(self._entry)
        disabled = async_disabled_keys(self._hass, self._entry, config)
        board = build_board(config, config.model.chip(config.settings), disabled)
        if saved:
            restore(board, saved, disabled, current_moment(self._hass))
        return board

    async def async_change(self, change: Change, context: Context) -> None:
        """Make a change, and wait until the chip shows it or has proved to be away."""
        entry = self._entry
        if entry.state is not ConfigEntryState.LOADED:
            async with entry.setup_lock:
                lifecycle = await async_get_lifecycle(self._hass, entry)
            if await lifecycle.async_change_saved(partial(self._changed, change)):
                return
        coordinator = entry.runtime_data
        call, done = coordinator.async_join(context)
        _ask(change, coordinator.board, call.request, coordinator.available)
        try:
            await done
        except HomeAssistantError:
            if coordinator.available:
                raise

    def _changed(self, change: Change, saved: Saved | None) -> Saved:
        board, moment = self._board_from(saved), current_moment(self._hass)
        request = Request()
        _ask(change, board, request, available=False)
        carry_out(board, request, moment.now)
        if saved is None:
            return save(board, moment)
        held = any(fade.get("held") for fade in timers_in(saved))
        changed = save(board, moment, held)
        # The saved pins stay, since they also tell which pins have been removed.
        return changed | {"pins": saved["pins"]}


def _ask(change: Change, board: Board, request: Request, available: bool) -> None:
    asked = Request()
    change(board, asked)
    request.notified += asked.notified
    request.commands += [
        (light, command)
        for light, command in asked.commands
        if available or not _brightens(board, light, command)
    ]


def _brightens(board: Board, light: Light, command: Command) -> bool:
    """Tell whether a command is one that an unavailable light must not get.

    A later `light.turn_off` would pass that light by. It would then light up when its
    chip came back.
    """
    state = board.state_of(light, math.inf)
    return state.after(command).level > state.level


@callback
def async_chips_of(
    hass: HomeAssistant, entity_ids: Iterable[str]
) -> dict[str, ChipLights]:
    """Return the chip of each entity that is one of our lights."""
    registry = er.async_get(hass)
    chips: dict[str, ChipLights] = {}
    found = {}
    for entity_id in entity_ids:
        entity = registry.async_get(entity_id)
        if (
            entity is None
            or entity.platform != DOMAIN
            or entity.config_entry_id is None
        ):
            continue
        if entity.config_entry_id not in chips:
            entry = hass.config_entries.async_get_known_entry(entity.config_entry_id)
            chips[entry.entry_id] = ChipLights(hass, entry)
        if entity_id in (chip := chips[entity.config_entry_id]).by_entity_id:
            found[entity_id] = chip
    return found


async def async_change_all(
    hass: HomeAssistant, changes: Mapping[ChipLights, Change], context: Context
) -> None:
    """Change several chips at one instant, so that none waits for another."""
    await asyncio.gather(
        *(
            hass.async_create_task(chip.async_change(change, context))
            for chip, change in changes.items()
        )
    )
