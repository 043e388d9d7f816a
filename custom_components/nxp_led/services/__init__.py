"""The integration's own actions."""

from typing import Any

from homeassistant.components.light import LightEntityFeature
from homeassistant.const import ATTR_CONFIG_ENTRY_ID
from homeassistant.core import HomeAssistant, ServiceCall, callback
from homeassistant.helpers import config_validation as cv, service
from homeassistant.helpers.entity_platform import async_get_platforms
from homeassistant.helpers.typing import VolSchemaType
import voluptuous as vol

from ..const import DIM_ALTERNATE, DIM_DOWN, DIM_UP, DOMAIN
from ..light.entity import NxpLedLight
from . import schemas
from .group_helpers import async_through_helpers
from .notifications import async_dismiss, async_notify
from .reset_bus import async_reset_bus
from .row_actions import async_chase, async_fill

# The actions that each light carries out, in a method named `async_<action>`.
LIGHT_ACTIONS: dict[str, VolSchemaType] = {
    "blink": schemas.BLINK,
    "dim": schemas.DIM,
    "stop": schemas.STOP,
    "fade": schemas.FADE,
}


@callback
def async_setup_services(hass: HomeAssistant) -> None:
    """Register the actions."""
    for name, schema in LIGHT_ACTIONS.items():
        hass.services.async_register(DOMAIN, name, _async_act, schema)
    hass.services.async_register(DOMAIN, "notify", async_notify, schemas.NOTIFY)
    hass.services.async_register(DOMAIN, "dismiss", async_dismiss, schemas.DISMISS)
    hass.services.async_register(DOMAIN, "fill", async_fill, schemas.FILL)
    hass.services.async_register(DOMAIN, "chase", async_chase, schemas.CHASE)
    service.async_register_admin_service(
        hass,
        DOMAIN,
        "reset_bus",
        async_reset_bus,
        vol.Schema({vol.Required(ATTR_CONFIG_ENTRY_ID): cv.string}),
    )


async def _async_act(call: ServiceCall) -> None:
    """Carry an action out on each of our lights that it reaches."""
    hass = call.hass
    lights = {
        entity_id: entity
        for platform in async_get_platforms(hass, DOMAIN)
        for entity_id, entity in platform.entities.items()
        # A row's light is left out, since it counts as a helper.
        if isinstance(entity, NxpLedLight)
    }
    # A night light cannot blink. Named, it gives an error. Else it is passed over.
    needed = [LightEntityFeature.EFFECT] if call.service == "blink" else []
    able = {
        entity_id
        for entity_id, light in lights.items()
        if all(feature in light.supported_features for feature in needed)
    }
    call = await async_through_helpers(call, able)
    await service.batched_entity_service_call(
        hass, lights, _async_act_together, call, required_features=needed or None
    )


async def _async_act_together(lights: list[Any], call: ServiceCall) -> None:
    data = dict(call.data)
    if call.service == "dim":
        data["direction"] = _direction_for(lights, data["direction"])
    await service.async_handle_entity_calls(
        f"async_{call.service}",
        [(light, data) for light in lights],
        context=call.context,
    )


def _direction_for(lights: list[NxpLedLight], direction: str) -> str:
    """Return one direction for all of an action's lights, and note it on each.

    "alternate" reverses the last direction, but goes up if all the lights are off or at
    their lowest, and down if all are at full brightness.
    """
    if direction == DIM_ALTERNATE:
        levels = {light.brightness if light.is_on else 1 for light in lights}
        went_up = any(light.dimmed_up for light in lights)
        up = levels == {1} or not (went_up or levels == {255})
        direction = DIM_UP if up else DIM_DOWN
    for light in lights:
        light.dimmed_up = direction == DIM_UP
    return direction
