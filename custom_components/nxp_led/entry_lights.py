"""An entry's lights, for the actions that must reach them while its chip is away.

Home Assistant passes no action to an unavailable entity, and an entry that waits for
its chip has no entities at all. So these actions find the lights in the entity
registry, and change the entry's board directly.
"""

import asyncio
from collections.abc import Callable, Iterable, Mapping
from functools import partial
import math

from homeassistant.const import Platform
from homeassistant.core import Context, HomeAssistant, callback
from homeassistant.helpers import entity_registry as er

from .const import DOMAIN
from .lib.board.board import CHIP_LIGHT, Board
from .lib.board.target_rules import AnyLight, Request
from .lib.lights.light import Light
from .lib.lights.state import Command
from .lifecycle import DATA_LIFECYCLES, Lifecycle, async_get_lifecycle
from .registry import async_has_entities
from .unique_ids import key_of

# Changes a board's notifications, or adds commands for its lights to a request.
type LightsChange = Callable[[Board, Request], None]


class EntryLights:
    """One entry's lights, as they are when an action is called."""

    def __init__(self, hass: HomeAssistant, lifecycle: Lifecycle) -> None:
        """Read the registry."""
        self._lifecycle, entry = lifecycle, lifecycle.entry
        self.board = lifecycle.board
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

    async def async_change(self, change: LightsChange, context: Context | None) -> None:
        """Make a change, and wait until the chip shows it or is known to be away."""
        await self._lifecycle.async_change_lights(partial(_ask, change), context)


def _ask(change: LightsChange, board: Board, request: Request, available: bool) -> None:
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


async def async_load_chips(hass: HomeAssistant) -> None:
    """Read the saved state of each entry that has lights, but was never set up."""
    for entry in hass.config_entries.async_entries(DOMAIN):
        is_known = entry.entry_id in hass.data[DATA_LIFECYCLES]
        if not (is_known or entry.disabled_by) and async_has_entities(hass, entry):
            # A set-up that is under way may be about to write the file.
            async with entry.setup_lock:
                await async_get_lifecycle(hass, entry)


@callback
def async_chips_of(
    hass: HomeAssistant, entity_ids: Iterable[str]
) -> dict[str, EntryLights]:
    """Return the chip of each entity that is one of our lights, once that is loaded."""
    registry, lifecycles = er.async_get(hass), hass.data.get(DATA_LIFECYCLES, {})
    chips: dict[Lifecycle, EntryLights] = {}
    found = {}
    for entity_id in entity_ids:
        entity = registry.async_get(entity_id)
        if entity and (lifecycle := lifecycles.get(entity.config_entry_id or "")):
            if lifecycle not in chips:
                chips[lifecycle] = EntryLights(hass, lifecycle)
            if entity_id in chips[lifecycle].by_entity_id:
                found[entity_id] = chips[lifecycle]
    return found


async def async_change_all(
    hass: HomeAssistant,
    changes: Mapping[EntryLights, LightsChange],
    context: Context | None,
) -> None:
    """Change several chips at one instant, so that none waits for another."""
    await asyncio.gather(
        *(
            hass.async_create_task(chip.async_change(change, context))
            for chip, change in changes.items()
        )
    )
