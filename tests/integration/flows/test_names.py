"""A form shows what a thing is called, and a name that is typed there takes effect."""

from homeassistant.helpers import device_registry as dr, entity_registry as er
import pytest
from pytest_homeassistant_custom_component.common import MockConfigEntry

from ..bench import group, light, pin
from ..forms import Form
from .editing import edit, only_part

EACH_PART = pytest.mark.parametrize(
    ("part", "entity_id"),
    [
        (group("RGB"), "light.lamp"),
        (light(0), "light.lamp"),
        (pin(0, "output", name="Lamp"), "switch.lamp"),
    ],
    ids=["group", "light", "pin"],
)


def device_of(bench, entity_id):
    """Return an entity's device."""
    return dr.async_get(bench.hass).async_get(bench.registered(entity_id).device_id)


async def rename_device(bench, entity_id, name):
    """Rename an entity's device, as its pencil does."""
    device = device_of(bench, entity_id)
    dr.async_get(bench.hass).async_update_device(device.id, name_by_user=name)
    await bench.settle()


async def rename_entity(bench, entity_id, name, **changes):
    """Rename an entity, as its settings do."""
    er.async_get(bench.hass).async_update_entity(entity_id, name=name, **changes)
    await bench.settle()


async def add_steps(bench, board, name="Step", channels="0-1"):
    """Add several lights, and return their names."""
    before = len(board.entry.subentries)
    await (await Form.subentry(bench, board, "light")).send(name=name, channel=channels)
    return [part.title for part in board.entry.subentries.values()][before:]


@EACH_PART
@pytest.mark.parametrize("rename", [rename_device, rename_entity])
@pytest.mark.parametrize("typed", ["Shelf", "Lamp", "Desk"])
async def test_a_name_given_elsewhere_is_shown_and_can_be_changed(
    bench, part, entity_id, rename, typed
):
    board = await bench.add("pca9633", part)
    await rename(bench, entity_id, "Shelf")
    form = await edit(bench, board)
    assert form.suggested["name"] == "Shelf"
    await form.send(name=typed)
    assert bench.attributes(entity_id)["friendly_name"] == typed
    assert (await edit(bench, board)).suggested["name"] == typed


async def test_an_unchanged_name_leaves_the_device_and_the_entity_their_own(bench):
    board = await bench.add("pca9633", light(0))
    await rename_device(bench, "light.lamp", "Shelf")
    await rename_entity(bench, "light.lamp", "Spot")
    await (await edit(bench, board)).send()
    assert only_part(board).title == "Shelf"
    assert device_of(bench, "light.lamp").name_by_user == "Shelf"
    assert bench.registered("light.lamp").name == "Spot"


async def test_a_renamed_entity_stays_in_its_own_area(bench, area_registry):
    hall = area_registry.async_create("Hall").id
    board = await bench.add("pca9633", light(0))
    await rename_entity(bench, "light.lamp", "Spot", area_id=hall)
    await (await edit(bench, board)).send(name="Desk")
    assert bench.attributes("light.lamp")["friendly_name"] == "Desk"
    await bench.call("light.turn_on", area_id=hall)
    assert board.lit() == {0}


async def test_a_name_takes_effect_while_the_chip_is_away(bench):
    board = await bench.add("pca9633", group("RGB"))
    await rename_device(bench, "light.lamp", "Shelf")
    board.chip.connected = False
    await bench.reload(board)
    await (await edit(bench, board)).send(name="Desk")
    device = device_of(bench, "light.lamp")
    assert (device.name, device.name_by_user) == ("Desk", None)


async def test_a_refused_name_changes_nothing(bench):
    board = await bench.add("pca9633", light(0))
    await rename_device(bench, "light.lamp", "Shelf")
    assert (await (await edit(bench, board)).send(name="Desk", channel="9")).error
    assert bench.attributes("light.lamp")["friendly_name"] == "Shelf"


async def test_a_new_light_replaces_the_name_that_its_channel_had(bench, area_registry):
    hall = area_registry.async_create("Hall").id
    board = await bench.add("pca9633")
    await rename_entity(bench, board.channel(0), "Spot", area_id=hall)
    await add_steps(bench, board, "Desk", "0")
    assert bench.attributes(board.channel(0))["friendly_name"] == "Desk"
    assert device_of(bench, board.channel(0)).area_id == hall


async def test_lists_and_errors_use_the_name_that_users_see(bench):
    board = await bench.add("pca9633", light(0, max_output=20))
    await rename_device(bench, "light.lamp", "Shelf")
    form = await Form.subentry(bench, board, "pin")
    assert form.labels("channel")[0] == "0 (Shelf)"
    await form.send(name="Pump", channel="0", mode="output")
    assert "belongs to Shelf" in form.error
    form = await (await Form.options(bench, board)).submit(min_output=20)
    assert "Shelf would go" in form.error


async def test_numbers_go_on_across_chips_and_forms(bench):
    first, second = await bench.add_several(2, "pca9633", layout="none")
    await add_steps(bench, first, channels="0-3")
    assert await add_steps(bench, second) == ["Step 5", "Step 6"]
    assert await add_steps(bench, second, "step", "2-3") == ["step 7", "step 8"]
    await bench.on("light.step_5")
    assert (first.lit(), second.lit()) == (set(), {0})


@pytest.mark.parametrize(
    ("existing", "typed", "first"),
    [
        ("Step 9", "Step", 10),
        ("Step", "Step", 1),
        ("Top step 9", "Step", 1),
        ("Step 9 left", "Step", 1),
        ("Step (a) 2", "Step (a)", 3),
        ("Step 2", "St.p", 1),
    ],
)
async def test_only_the_same_name_counts(bench, existing, typed, first):
    board = await bench.add("pca9633", light(3, existing))
    assert (await add_steps(bench, board, typed))[0] == f"{typed} {first}"


async def test_a_name_or_an_entity_id_from_elsewhere_counts(bench, hass):
    board = await bench.add("pca9685", light(15), layout="none")
    await rename_device(bench, "light.lamp", "Step 3")
    assert await add_steps(bench, board) == ["Step 4", "Step 5"]
    er.async_get(hass).async_get_or_create(
        "light", "other", "1", suggested_object_id="step_7"
    )
    assert await add_steps(bench, board, channels="2-3") == ["Step 8", "Step 9"]


async def test_renaming_a_pin_leaves_a_helper_on_its_device_alone(
    bench, hass, area_registry
):
    garden, office = (
        area_registry.async_create(name).id for name in ("Garden", "Office")
    )
    board = await bench.add("pca9685", pin(0, "output", name="Pump"))
    devices, entities = dr.async_get(hass), er.async_get(hass)
    device_id = bench.registered("switch.pump").device_id
    devices.async_update_device(device_id, area_id=garden)
    helper = MockConfigEntry(
        domain="template",
        options={
            "template_type": "sensor",
            "name": "Runtime",
            "state": "{{ 1 }}",
            "device_id": device_id,
        },
    )
    helper.add_to_hass(hass)
    assert await hass.config_entries.async_setup(helper.entry_id)
    (row,) = er.async_entries_for_config_entry(entities, helper.entry_id)
    assert row.device_id == device_id
    entities.async_update_entity(row.entity_id, name="Watering today", area_id=office)

    await (await edit(bench, board)).send(name="Water pump")
    row = entities.async_get(row.entity_id)
    assert (row.name, row.area_id) == ("Watering today", office)
    assert devices.async_get(device_id).area_id == garden
