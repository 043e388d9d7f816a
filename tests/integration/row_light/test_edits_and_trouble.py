"""A row's form, and a row whose lights are edited or away."""

import asyncio

from homeassistant.exceptions import HomeAssistantError
from homeassistant.helpers import area_registry as ar, entity_registry as er
import pytest

from custom_components.nxp_led.rows.edits import async_setup_rows

from ..bench import group, light, row
from ..forms import Form
from ..pins.pumps import pass_time
from ..rows.row import add_helpers
from .sign import ALL, MARQUEE, REVERSE, SIGN, SPEED

STEPS = [f"light.step_{n}" for n in range(3)]


async def test_the_form_makes_a_device_with_three_entities(bench, hass):
    board, area = await bench.add("pca9633"), ar.async_get(hass).async_create("Shop").id
    form = await Form.subentry(bench, board, "row")
    assert form.suggested == {}
    await form.send(name="Sign", area=area, lights=[board.channel(3), board.channel(1)])
    row_id, entities = board.part("Sign").subentry_id, (SIGN, SPEED, REVERSE)
    assert [bench.registered(each).unique_id for each in entities] == [
        row_id + ending for ending in ("", "_speed", "_reverse")
    ]
    assert er.async_get_effective_area_id(hass, bench.registered(SIGN)) == area
    form = await Form.subentry(bench, board, "row", row_id)
    assert form.suggested["lights"] == [board.channel(3), board.channel(1)]


@pytest.mark.parametrize(
    ("lights", "message"),
    [
        ([], "Pick the lights"),
        (["light.hue"], "light.hue is not a light of"),
        (["light.typo"], "There is no light light.typo"),
        (["light.chip", "light.lamp"], "light.lamp is in the row twice"),
        (["light.lamp", "light.chip_channel_0"], "share an LED"),
        (["light.lamp_night_light"], "is a night light"),
        ([SIGN], "light.sign is a row itself"),
        (["light.lamp", "light.helper"], "light.sign is a row itself"),
        ([f"light.n{n}" for n in range(257)], "up to 256 lights"),
    ],
)
async def test_it_refuses_by_name(bench, hass, lights, message):
    await add_helpers(hass, Helper=[SIGN])
    hass.states.async_set("light.hue", "off")
    parts = group("RGB", night_light=True), row("light.chip_channel_3")
    board = await bench.add("pca9633", *parts)
    form = await Form.subentry(bench, board, "row")
    await form.send(name="Other", lights=lights)
    assert (message in form.error, form.suggested["name"]) == (True, "Other")


@pytest.mark.parametrize(
    ("lights", "first"),
    [(["light.pair"], {2}), (["light.pair", "light.chip_channel_3"], {0, 2})],
)
async def test_a_helper_is_one_place_unless_it_is_alone(bench, hass, lights, first):
    await add_helpers(hass, Pair=["light.chip_channel_2", "light.chip_channel_0"])
    board = await bench.add("pca9633", row(*lights))
    await bench.on(SIGN, effect="chase")
    assert board.lit() == first


@pytest.mark.parametrize("change", ["renamed", "disabled", "removed"])
async def test_a_light_keeps_its_place(bench, hass, change):
    parts = [group("CW", 2 * n, f"Step {n}") for n in range(3)]
    board = await bench.add("pca9685", *parts)
    await (await Form.subentry(bench, board, "row")).send(name="Sign", lights=STEPS)
    if change == "renamed":
        er.async_get(hass).async_update_entity(STEPS[1], new_entity_id="light.middle")
        await bench.settle()
    elif change == "disabled":
        await bench.disable(STEPS[1])
    else:
        await bench.remove_part(board, board.part("Step 1"))
    form = await Form.subentry(bench, board, "row", board.part("Sign").subentry_id)
    assert (await form.send(name="Stairs")).step is None
    await bench.on(SIGN, effect="chase")
    seen = []
    for _ in STEPS:
        seen.append({channel // 2 for channel in board.lit()})
        await bench.wait(0.101)
    assert seen == [{0}, {1} if change == "renamed" else set(), {2}]


async def test_it_is_unavailable_only_when_all_of_its_lights_are(bench, sign):
    for board, state in zip(sign.boards, ["off", "unavailable"], strict=True):
        board.chip.connected = False
        await bench.wait(11)
        assert (bench.state(SIGN), bench.state(REVERSE)) == (state, "off")


@pytest.mark.parametrize("waiting", [False, True])
async def test_a_chip_that_was_away_at_the_turn_off_comes_back_dark(
    bench, sign, waiting
):
    await bench.on(SIGN, effect="marquee")
    sign.boards[1].chip.connected = False
    await (bench.reload(sign.boards[1]) if waiting else bench.wait(11))
    await bench.off(SIGN)
    sign.boards[1].chip.connected = True
    await pass_time(bench, 3)
    assert (sign.lit(), bench.state(SIGN)) == (set(), "off")
    await bench.on(SIGN)
    assert await sign.watch(3, 0.1) == MARQUEE


async def test_actions_reach_its_lights_while_its_own_entry_waits(bench, sign):
    sign.boards[0].chip.connected = False
    await bench.reload(sign.boards[0])
    assert bench.state(SIGN) == "unavailable"
    await bench.call("nxp_led.notify", SIGN)
    assert sign.lit() == {4, 5, 6, 7}
    await bench.call("nxp_led.dismiss", SIGN)
    await bench.call("nxp_led.fill", lights=SIGN, percent=75)
    assert sign.lit() == {4, 5}


@pytest.mark.parametrize("how", ["removed", "removed in a wait", "deleted", "edited"])
async def test_its_pattern_ends_with_it(bench, hass, sign, how):
    own = sign.boards[0]
    await bench.on(SIGN, effect="marquee")
    await bench.off(sign.lights[7])
    if how == "removed in a wait":
        own.chip.connected = False
        await bench.reload(own)
    if how == "deleted":
        await hass.config_entries.async_remove(own.entry.entry_id)
    elif how == "edited":
        await bench.edit_part(own, "Sign", lights=sign.lights[:2])
    else:
        await bench.remove_part(own, own.part("Sign"))
    own.chip.connected = True
    await pass_time(bench, 3)
    assert await sign.watch(3, 0.1) == [ALL - {7}] * 3


async def test_an_edit_of_something_else_leaves_it_running(bench, sign):
    await bench.on(SIGN, effect="marquee")
    await bench.add_part(sign.boards[0], light(1))
    assert await sign.watch(3, 0.1) == MARQUEE
    assert bench.attributes(SIGN)["effect"] == "marquee"


async def test_a_damaged_file_means_defaults(bench, hass, hass_storage, sign, caplog):
    hass_storage["nxp_led.rows"] = {"version": 1, "data": {"x": {"speed": "fast"}}}
    await async_setup_rows(hass)
    await sign.restart()
    assert "saved settings are damaged" in caplog.text
    assert float(bench.state(SPEED)) == 1


@pytest.mark.parametrize("new", ["off", "chase"])
@pytest.mark.parametrize("away", [0, 1])
async def test_a_chip_that_was_away_comes_back_in_the_new_effect(
    bench, sign, new, away
):
    await bench.on(SIGN, effect="marquee")
    sign.boards[away].chip.connected = False
    await bench.wait(11)
    await bench.on(SIGN, effect=new)
    assert bench.attributes(SIGN)["effect"] == new
    await bench.on(SIGN, brightness=100)
    sign.boards[away].chip.connected = True
    await bench.wait(15)
    assert {bench.attributes(each)["effect"] for each in sign.lights} == {new}


async def test_a_turn_off_reaches_an_absent_chip_though_another_fails(bench, hass):
    boards = await bench.add_several(3, "pca9633")
    await bench.add_part(boards[0], row(*[board.all for board in boards]))
    await bench.on(SIGN)
    boards[2].chip.connected = False
    await bench.wait(11)
    boards[1].chip.connected = False
    turn_off = asyncio.ensure_future(bench.off(SIGN))
    await bench.wait(11)
    with pytest.raises(HomeAssistantError):
        await turn_off
    boards[1].chip.connected = boards[2].chip.connected = True
    await bench.wait(40)
    assert [board.lit() for board in boards] == [set()] * 3


async def add_by_form(bench, board, lights):
    await (await Form.subentry(bench, board, "row")).send(name="Sign", lights=lights)


async def test_a_chip_lights_members_keep_their_places_if_one_is_disabled(bench):
    board = await bench.add("pca9633")
    await add_by_form(bench, board, [board.all])
    await bench.disable(board.channel(1))
    await bench.on(SIGN, effect="alternate")
    assert board.lit() == {0, 2}


async def test_a_named_light_is_followed_to_another_channel(bench):
    board = await bench.add("pca9685", *[light(n, f"Step {n}") for n in range(3)])
    await add_by_form(bench, board, STEPS)
    await bench.edit_part(board, "Step 1", channel=5)
    await bench.on(SIGN)
    assert board.lit() == {0, 5, 2}


async def test_a_new_light_on_a_removed_ones_channel_does_not_join(bench):
    board = await bench.add("pca9685", *[light(n, f"Step {n}") for n in range(3)])
    await add_by_form(bench, board, STEPS)
    await bench.remove_part(board, board.part("Step 1"))
    await bench.add_part(board, light(1, "Bedroom"))
    await bench.on(SIGN)
    assert board.lit() == {0, 2}
