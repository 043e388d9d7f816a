"""The members of a light group helper or a chip light, even while it is unavailable."""

from homeassistant.components.light import DATA_COMPONENT
from homeassistant.const import ATTR_ENTITY_ID, ATTR_GROUP_ENTITIES
from homeassistant.core import HomeAssistant, callback
from homeassistant.helpers import group


@callback
def async_members_of(hass: HomeAssistant, entity_id: str) -> list[str]:
    """Return a group's members in their order, or nothing for any other entity."""
    if members := group.get_entity_ids(hass, entity_id):
        return members
    # The state of an unavailable group does not list them, but its entity does.
    lights = hass.data.get(DATA_COMPONENT)
    if lights and (entity := lights.get_entity(entity_id)):
        return list((entity.extra_state_attributes or {}).get(ATTR_ENTITY_ID, ()))
    # A chip light that waits for its chip has no entity, only a restored state.
    state = hass.states.get(entity_id)
    return list(state.attributes.get(ATTR_GROUP_ENTITIES, ())) if state else []
