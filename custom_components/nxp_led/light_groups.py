"""Finding the members of light group helpers, rows and chip lights."""

from collections import deque
from collections.abc import Callable, Collection, Iterable

from homeassistant.const import (
    ATTR_ENTITY_ID,
    ATTR_GROUP_ENTITIES,
    STATE_UNAVAILABLE,
    Platform,
)
from homeassistant.core import HomeAssistant, callback
from homeassistant.helpers import entity_registry as er, group
from homeassistant.helpers.entity import entity_sources
from homeassistant.helpers.entity_platform import async_get_platforms

from .const import DOMAIN
from .lib.board.board import CHIP_LIGHT


@callback
def async_members_of(hass: HomeAssistant, entity_id: str) -> list[str]:
    """Return a group's members in their order, or nothing for any other entity."""
    state = hass.states.get(entity_id)
    if state is None or state.state != STATE_UNAVAILABLE:
        return group.get_entity_ids(hass, entity_id)
    # The state of an unavailable group does not list them, but its entity does.
    source = entity_sources(hass).get(entity_id)
    for platform in async_get_platforms(hass, source["domain"]) if source else ():
        if platform.domain == Platform.LIGHT and entity_id in platform.entities:
            attributes = platform.entities[entity_id].extra_state_attributes or {}
            return list(attributes.get(ATTR_ENTITY_ID, ()))
    # A chip light or a row whose entry waits has no entity, only a restored state.
    return list(state.attributes.get(ATTR_GROUP_ENTITIES, ()))


def is_chip_light(entity: er.RegistryEntry) -> bool:
    """Tell whether an entity is the light for a whole chip."""
    return entity.platform == DOMAIN and entity.unique_id.endswith(f"_{CHIP_LIGHT}")


@callback
def async_groups_in(
    hass: HomeAssistant,
    entity_ids: Iterable[str],
    counts: Callable[[str], bool] = lambda _entity_id: True,
) -> dict[str, list[str]]:
    """Return the members of each group that `counts` among some entities, or within.

    Groups can be made to hold each other, so each is visited once.
    """
    groups: dict[str, list[str]] = {}
    to_visit = deque(entity_ids)
    while to_visit:
        entity_id = to_visit.popleft()
        if (
            entity_id not in groups
            and (members := async_members_of(hass, entity_id))
            and counts(entity_id)
        ):
            groups[entity_id] = members
            to_visit += members
    return groups


@callback
def async_helpers_in(
    hass: HomeAssistant, entity_ids: Iterable[str]
) -> dict[str, list[str]]:
    """Return the members of each light group helper or row, nested ones too."""

    def is_helper(entity_id: str) -> bool:
        # A chip light lists members too, but it chooses which of them to call.
        entity = er.async_get(hass).async_get(entity_id)
        is_light = entity_id.startswith(f"{Platform.LIGHT}.")
        return is_light and not (entity and is_chip_light(entity))

    return async_groups_in(hass, entity_ids, is_helper)


@callback
def async_with_members(hass: HomeAssistant, entity_ids: Collection[str]) -> set[str]:
    """Return the given entities, plus the members of any helpers among them."""
    return set(entity_ids).union(*async_helpers_in(hass, entity_ids).values())


@callback
def async_all_within(hass: HomeAssistant, entity_id: str) -> set[str]:
    """Return the members of any kind of group or of a chip light, nested ones too."""
    groups = async_groups_in(hass, [entity_id])
    return {member for members in groups.values() for member in members} - {entity_id}
