"""Finding the members of Home Assistant's light group helpers."""

from collections.abc import Collection, Iterable

from homeassistant.components.light import DATA_COMPONENT
from homeassistant.const import (
    ATTR_ENTITY_ID,
    ATTR_GROUP_ENTITIES,
    STATE_UNAVAILABLE,
    Platform,
)
from homeassistant.core import HomeAssistant, callback
from homeassistant.helpers import entity_registry as er, group

from ..const import DOMAIN


@callback
def async_members_of(hass: HomeAssistant, entity_id: str) -> list[str]:
    """Return a group's members in their order, or nothing for any other entity."""
    state = hass.states.get(entity_id)
    if state is None or state.state != STATE_UNAVAILABLE:
        return group.get_entity_ids(hass, entity_id)
    # The state of an unavailable group does not list them, but its entity does.
    lights = hass.data.get(DATA_COMPONENT)
    if lights and (entity := lights.get_entity(entity_id)):
        return list((entity.extra_state_attributes or {}).get(ATTR_ENTITY_ID, ()))
    # A chip light that waits for its chip has no entity, only a restored state.
    return list(state.attributes.get(ATTR_GROUP_ENTITIES, ()))


@callback
def async_helpers_in(
    hass: HomeAssistant, entity_ids: Iterable[str]
) -> dict[str, Collection[str]]:
    """Return the members of each helper among some entities, nested helpers too."""
    helpers: dict[str, Collection[str]] = {}
    to_visit = list(entity_ids)
    while to_visit:
        entity_id = to_visit.pop()
        if entity_id in helpers or not entity_id.startswith(f"{Platform.LIGHT}."):
            continue
        if members := async_members_of(hass, entity_id):
            entry = er.async_get(hass).async_get(entity_id)
            # A chip light lists members too, but it chooses which of them to call.
            if entry is None or entry.platform != DOMAIN:
                helpers[entity_id] = members
                to_visit += members
    return helpers


@callback
def async_with_members(hass: HomeAssistant, entity_ids: Collection[str]) -> set[str]:
    """Return the given entities, plus the members of any helpers among them."""
    return set(entity_ids).union(*async_helpers_in(hass, entity_ids).values())


@callback
def async_all_within(hass: HomeAssistant, entity_id: str) -> set[str]:
    """Return the members of any kind of group or of a chip light, nested ones too."""
    within: set[str] = set()
    to_visit = [entity_id]
    while to_visit:
        members = set(async_members_of(hass, to_visit.pop())) - within
        within |= members
        to_visit += members
    return within - {entity_id}
