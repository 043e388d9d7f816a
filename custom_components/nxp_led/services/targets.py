"""Which lights a target reaches, whether or not they are available."""

from collections.abc import Callable, Collection, Mapping

from homeassistant.const import ATTR_ENTITY_ID, ENTITY_MATCH_ALL
from homeassistant.core import HomeAssistant, ServiceCall, callback
from homeassistant.helpers import target

from ..const import LOGGER
from ..lib.board.board import CHIP_LIGHT, Board
from ..lib.board.target_rules import AnyLight, Target
from ..lib.lights.light import Light
from ..light.group_helpers import async_helpers_in
from ..light.selection import Selection
from ..light.targets import async_in_same_room
from .chips import ChipLights, async_chips_of
from .permissions import async_check_permission, async_forbidden

# Picks a board's lights, given the target and the members in the chip light's room.
type Rule = Callable[[Board, Target, Collection[Light]], list[Light]]


async def async_lights_reached(
    call: ServiceCall, rule: Rule
) -> dict[ChipLights, list[Light]]:
    """Return the lights that a call reaches on each chip."""
    hass, selection = call.hass, Selection(call.hass, call.data)
    selected = selection.selected
    if call.data.get(ATTR_ENTITY_ID) == ENTITY_MATCH_ALL:
        selected = selected - await async_forbidden(call, selected)
    else:
        await async_check_permission(call, selected - selection.excluded)
    chips = await async_chips_of(hass, selected)
    _async_log_missing(call, chips)
    return {
        chip: rule(
            chip.board, _target(chip, selected, selection), _async_same_room(hass, chip)
        )
        for chip in dict.fromkeys(chips.values())
    }


def _target(
    chip: ChipLights, selected: Collection[str], selection: Selection
) -> Target:
    def among(entity_ids: Collection[str]) -> set[AnyLight]:
        return {
            light
            for light, entity in chip.entities.items()
            if entity.entity_id in entity_ids and not entity.disabled
        }

    return Target(
        selected=among(selected),
        excluded=among(selection.excluded),
        excluded_by_name=among(selection.excluded_by_name),
        hidden={light for light, entity in chip.entities.items() if entity.hidden},
    )


@callback
def _async_same_room(hass: HomeAssistant, chip: ChipLights) -> list[Light]:
    chip_light = chip.entities.get(CHIP_LIGHT)
    return [
        member
        for member in chip.board.members
        if async_in_same_room(hass, chip_light, chip.entities.get(member))
    ]


@callback
def _async_log_missing(call: ServiceCall, chips: Mapping[str, ChipLights]) -> None:
    """Warn of each named entity that is no enabled light of ours."""
    named = target.TargetSelection(call.data).entity_ids - {ENTITY_MATCH_ALL}
    found = async_helpers_in(call.hass, named).keys() | {
        entity_id
        for entity_id, chip in chips.items()
        if not chip.entities[chip.by_entity_id[entity_id]].disabled
    }
    target.SelectedEntities().log_missing(named - found, LOGGER)
