"""Our actions reach our lights through light group helpers."""

from homeassistant.core import Context
from homeassistant.exceptions import Unauthorized
from homeassistant.helpers import area_registry as ar, entity_registry as er
from homeassistant.setup import async_setup_component
import pytest
from pytest import approx

from ..bench import perceptual, writes

LEFT, RIGHT, OTHERS = "light.chip_0_channel_0", "light.chip_1_channel_1", "light.others"
HELPERS = {
    "Lamp": [LEFT, RIGHT, OTHERS],
    "Outer": ["light.lamp", LEFT, "light.circle"],
    "Circle": ["light.outer"],
}


@pytest.fixture
async def boards(bench, hass):
    """Return two chips, each with one channel in light.lamp."""
    hass.states.async_set(OTHERS, "off")
    helpers = [
        {"platform": "group", "name": name, "unique_id": name, "entities": entities}
        for name, entities in HELPERS.items()
    ]
    assert await async_setup_component(hass, "light", {"light": helpers})
    return await bench.add_several(2, "pca9685", address_from=0x40)


@pytest.mark.parametrize("way", ["helper", "nested", "twice", "area"])
async def test_each_action_reaches_each_light_once(bench, hass, boards, caplog, way):
    area = ar.async_get(hass).async_create("Den").id
    er.async_get(hass).async_update_entity("light.lamp", area_id=area)
    target = {
        "helper": {"entity_id": "light.lamp"},
        "nested": {"entity_id": "light.outer"},
        "twice": {"entity_id": ["light.lamp", LEFT]},
        "area": {"area_id": area},
    }[way]

    def duties():
        assert [board.lit() for board in boards] == [{0}, {1}]
        return [sum(board.chip.duties) for board in boards]

    await bench.call("nxp_led.blink", count=1, **target)
    assert (duties(), len(writes(boards[0].adapter))) == ([1, 1], 1)
    await bench.call("nxp_led.fade", duration=0, brightness_pct=100, **target)
    await bench.call("nxp_led.dim", direction="alternate", **target)
    await bench.wait(2.5)
    await bench.call("nxp_led.stop", **target)
    await bench.wait(5)
    assert duties() == approx([perceptual(128)] * 2, abs=1 / 4096)
    assert "Referenced entities" not in caplog.text


@pytest.mark.parametrize("forbidden", [None, "light.lamp", RIGHT])
async def test_permissions_hold(bench, hass, hass_read_only_user, boards, forbidden):
    allowed = {"light.lamp", LEFT, RIGHT} - {forbidden}
    hass_read_only_user.mock_policy(
        {"entities": {"entity_ids": dict.fromkeys(allowed, True)}}
    )
    context = Context(user_id=hass_read_only_user.id)
    data = {"entity_id": "light.lamp", "direction": "up"}
    call = hass.services.async_call("nxp_led", "dim", data, True, context)
    if forbidden:
        with pytest.raises(Unauthorized):
            await call
    else:
        await call
    assert [bool(board.lit()) for board in boards] == [not forbidden] * 2
