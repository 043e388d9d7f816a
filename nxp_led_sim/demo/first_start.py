"""Adding boards and rows to Home Assistant, by the forms that a user would fill in."""

from collections.abc import Mapping
from typing import Any

from homeassistant.config_entries import SOURCE_USER, ConfigEntry
from homeassistant.core import HomeAssistant, split_entity_id
from homeassistant.data_entry_flow import FlowManager
from homeassistant.helpers import entity_registry as er

from .boards import HALL_LIGHT, Board, Part, Row
from .errors import DemoError
from .folder import DOMAIN


async def async_add_board(hass: HomeAssistant, board: Board) -> None:
    """Add a board's chip, lights, groups and pins, and light some of its LEDs."""
    result = await _async_fill_in(
        hass.config_entries.flow,
        DOMAIN,
        {"model": board.model, "bus": f"/dev/i2c-{board.bus}"},
        {"address": hex(board.address)},
        board.outputs,
    )
    entry: ConfigEntry = result["result"]
    for part in board.parts:
        if part.name:
            kind, forms = _subentry(part)
            await _async_fill_in(
                hass.config_entries.subentries, (entry.entry_id, kind), *forms
            )
            await hass.async_block_till_done()
    hass.config_entries.async_update_entry(entry, title=board.title)
    await hass.async_block_till_done()

    for entity_id, data in board.scene.items():
        domain, _ = split_entity_id(entity_id)
        await hass.services.async_call(
            domain, "turn_on", {"entity_id": entity_id, **data}, blocking=True
        )


async def async_add_row(hass: HomeAssistant, row: Row) -> None:
    """Add a row, unless the user has deleted, renamed or disabled one of its lights."""
    first = er.async_get(hass).async_get(row.lights[0])
    if first is None or not all(map(hass.states.get, row.lights)):
        return
    form: dict[str, Any] = {"name": row.name, "lights": row.lights}
    if row.step_time:
        form["step_time"] = row.step_time
    await _async_fill_in(
        hass.config_entries.subentries, (first.config_entry_id, "row"), form
    )
    await hass.async_block_till_done()


async def async_add_notification_entities(hass: HomeAssistant) -> None:
    """Give the hall light its sensor and button, which come with a notification."""
    if hass.states.get(HALL_LIGHT) is None:
        return
    welcome = {"entity_id": HALL_LIGHT, "notification_id": "Welcome"}
    for action in ("notify", "dismiss"):
        await hass.services.async_call(DOMAIN, action, dict(welcome), blocking=True)
        await hass.async_block_till_done()


def _subentry(part: Part) -> tuple[str, list[dict[str, Any]]]:
    """Return the type of a part's subentry, and what goes in each of its forms."""
    channels = {
        color.removeprefix("warm_"): str(channel)
        for color, channel in part.channels.items()
    }
    lamp = {"name": part.name, "night_light": part.night_light}
    if len(channels) > 1:
        return "group", [lamp | channels]
    form = {"name": part.name, "channel": channels.popitem()[1]}
    if part.kind == "led":
        return "light", [lamp | form]
    if part.kind == "fan":
        return "pin", [form | {"mode": "fan"}, {}]
    # A button and a relay are both on while their pin is low.
    mode = "input" if part.kind == "button" else "output"
    return "pin", [{**form, "mode": mode, "invert": True}]


async def _async_fill_in(
    flows: FlowManager[Any, Any, Any], handler: object, *forms: dict[str, Any]
) -> Mapping[str, Any]:
    """Run a flow to its end, and return its result."""
    result: Mapping[str, Any] = await flows.async_init(
        handler, context={"source": SOURCE_USER}
    )
    for form in forms:
        result = await flows.async_configure(result["flow_id"], form)
        if errors := result.get("errors"):
            raise DemoError(f"The integration refused {form}: {errors}")
    return result
