"""Which lights a target reaches, whether or not they are available."""

from collections.abc import Callable, Collection, Mapping

from homeassistant.const import ATTR_ENTITY_ID, ENTITY_MATCH_ALL
from homeassistant.core import HomeAssistant, ServiceCall, callback
from homeassistant.helpers import target

from ..const import LOGGER
from ..entry_lights import EntryLights, async_chips_of, async_load_chips
from ..lib.board.board import CHIP_LIGHT, Board
from ..lib.board.target_rules import AnyLight, Target
from ..lib.lights.light import Light
from ..light.selection import Selection
from ..light.targets import async_in_same_room
from ..light_groups import async_with_members
from .permissions import async_check_permission, async_forbidden

# Picks a board's lights, given the target and the members in the chip light's room.
type Rule = Callable[[Board, Target, Collection[Light]], list[Light]]


async def async_lights_reached(
    call: ServiceCall, rule: Rule
) -> dict[EntryLights, list[Light]]:
    """Return the lights that a call reaches on each chip."""
    hass, selection = call.hass, Selection(call.hass, call.data)
    selected = selection.selected
    is_for_all = call.data.get(ATTR_ENTITY_ID) == ENTITY_MATCH_ALL
    if is_for_all:
        selected = selected - await async_forbidden(call, selected)
    else:
        await async_check_permission(call, selected - selection.excluded)
    await async_load_chips(hass)
    chips = async_chips_of(hass, selected)
    if not is_for_all:
        _async_log_missing(call, chips)

    reached = {}
    for chip in dict.fromkeys(chips.values()):
        board, same_room = chip.board, _async_same_room(hass, chip)
        lights = rule(board, _target(chip, selected, selection), same_room)
        # A chip light reaches only those of its members that the user may control.
        members = {
            chip.entities[light].entity_id: light
            for light in lights
            if light in board.members and light in chip.entities
        }
        if is_for_all:
            forbidden = {members[each] for each in await async_forbidden(call, members)}
            group_of = board.channel_map.group_of
            lights = [
                light for light in lights if group_of.get(light, light) not in forbidden
            ]
        else:
            await async_check_permission(call, members)
        reached[chip] = lights
    return reached


def _target(
    chip: EntryLights, selected: Collection[str], selection: Selection
) -> Target:
    def among(entity_ids: Collection[str]) -> set[AnyLight]:
        return {
            light
            for light, entity in chip.entities.items()
            if entity.entity_id in entity_ids and not entity.disabled
        }

    # A notification covers a night light and its lamp alike, so it is the lamp's.
    lamps = {night: lamp for lamp, night in chip.board.channel_map.night_lights.items()}
    return Target(
        selected={
            lamps.get(light, light) if isinstance(light, Light) else light
            for light in among(selected)
        },
        excluded=among(selection.excluded),
        excluded_by_name=among(selection.excluded_by_name),
        hidden={light for light, entity in chip.entities.items() if entity.hidden},
    )


@callback
def _async_same_room(hass: HomeAssistant, chip: EntryLights) -> list[Light]:
    chip_light = chip.entities.get(CHIP_LIGHT)
    return [
        member
        for member in chip.board.members
        if async_in_same_room(hass, chip_light, chip.entities.get(member))
    ]


@callback
def _async_log_missing(call: ServiceCall, chips: Mapping[str, EntryLights]) -> None:
    """Warn of each part of the target that is gone, or has no enabled light of ours."""
    hass = call.hass
    ours = {
        entity_id
        for entity_id, chip in chips.items()
        if not chip.entities[chip.by_entity_id[entity_id]].disabled
    }
    found = target.async_extract_referenced_entity_ids(
        hass, target.TargetSelection(call.data)
    )
    missing = {
        entity_id
        for entity_id in found.referenced
        if ours.isdisjoint(async_with_members(hass, [entity_id]))
    }
    found.log_missing(missing, LOGGER)
