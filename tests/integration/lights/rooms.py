"""Putting lights in rooms, and comparing what they report."""

from homeassistant.helpers import (
    area_registry as ar,
    device_registry as dr,
    entity_registry as er,
)


def reported(bench):
    """Return all that the lights report."""
    return {
        s.entity_id: (s.state, s.attributes)
        for s in bench.hass.states.async_all("light")
    }


def put_in_area(bench, name, *entities):
    """Put the devices of some entities in a new area."""
    area = ar.async_get(bench.hass).async_create(name)
    for entity_id in entities:
        device_id = er.async_get(bench.hass).async_get(entity_id).device_id
        dr.async_get(bench.hass).async_update_device(device_id, area_id=area.id)
    return area.id
