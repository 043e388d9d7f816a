"""Which lights a notification reaches."""

from homeassistant.core import Context
from homeassistant.exceptions import Unauthorized, UnknownUser
from homeassistant.helpers import area_registry as ar, device_registry as dr
from homeassistant.setup import async_setup_component
import pytest

from ..bench import group
from ..rows.row import add_helpers
from .test_notifications import LAMP, RED, dismiss, listed, notify


@pytest.fixture
async def board(bench, hass):
    """Return a chip with a group and two channels, and light.helper with a stranger."""
    members = [LAMP, "light.chip_channel_3", "light.stranger"]
    helper = {"platform": "group", "name": "Helper", "entities": members}
    assert await async_setup_component(hass, "light", {"light": helper})
    return await bench.add("pca9634", group("RGB"))


@pytest.mark.parametrize(
    ("target", "lit"),
    [
        ("light.helper", {0, 3}),
        ("light.chip", {0, 3, 4, 5, 6, 7}),
        ("all", {0, 3, 4, 5, 6, 7}),
    ],
)
@pytest.mark.parametrize("chip", ["there", "unavailable", "awaited"])
async def test_helpers_the_chip_light_and_all(bench, board, target, lit, chip):
    async def meanwhile(action):
        board.chip.connected = chip == "there"
        await bench.wait(11)
        if chip == "awaited":
            await bench.restart(board)
        await action
        board.chip.connected = True
        await bench.wait(3)
        await bench.settle()

    await meanwhile(notify(bench, "leak", target, **RED))
    assert board.lit() == lit
    assert (listed(bench, board.all), listed(bench, board.channel(0))) == (["leak"], [])
    await meanwhile(dismiss(bench, "leak", target))
    assert board.lit() == set()


async def test_an_area_leaves_other_rooms_alone(bench, hass, board):
    office = ar.async_get(hass).async_create("Office").id
    device_id = bench.registered(board.all).device_id
    dr.async_get(hass).async_update_device(device_id, area_id=office)
    await bench.call("nxp_led.notify", area_id=office)
    assert board.lit() == {3, 4, 5, 6, 7}


async def test_dismissing_all_reaches_a_groups_hidden_channel(bench):
    board = await bench.add("pca9633", group("RGB"), chip_light=False)
    await notify(bench, target=board.channel(1))
    await dismiss(bench, target="all")
    assert board.lit() == set()


async def test_what_is_not_ours_or_is_disabled_is_logged(bench, board, caplog):
    await bench.disable(board.channel(4))
    await notify(bench, target=["light.stranger", board.channel(4), board.channel(5)])
    assert board.lit() == {5}
    assert "light.chip_channel_4, light.stranger are missing" in caplog.text


@pytest.mark.parametrize(
    ("action", "data"),
    [
        ("notify", {"entity_id": LAMP}),
        ("dismiss", {"entity_id": LAMP}),
        ("fill", {"lights": [LAMP]}),
        ("chase", {"lights": ["light.chip"], "pattern": "chase"}),
    ],
)
async def test_a_user_needs_permission(hass, board, hass_read_only_user, action, data):
    for user_id, error in ((hass_read_only_user.id, Unauthorized), ("x", UnknownUser)):
        with pytest.raises(error):
            await hass.services.async_call(
                "nxp_led", action, data, True, Context(user_id)
            )
    assert board.lit() == set()


async def test_all_means_all_that_the_user_may_control(hass, board, hass_admin_user):
    hass_admin_user.groups = []
    hass_admin_user.mock_policy({"entities": {"entity_ids": {board.channel(5): True}}})
    await hass.services.async_call(
        "nxp_led", "notify", {"entity_id": "all"}, True, Context(hass_admin_user.id)
    )
    assert board.lit() == {5}


@pytest.mark.parametrize("action", ["notify", "dismiss"])
async def test_the_chip_light_gives_no_right_to_its_members(
    bench, hass, board, hass_admin_user, action
):
    await notify(bench, "leak", **RED)
    hass_admin_user.groups = []
    hass_admin_user.mock_policy({"entities": {"entity_ids": {board.all: True}}})
    user = Context(hass_admin_user.id)
    with pytest.raises(Unauthorized):
        await hass.services.async_call(
            "nxp_led", action, {"entity_id": board.all}, True, user
        )
    await hass.services.async_call("nxp_led", action, {"entity_id": "all"}, True, user)
    assert board.lit() == {0}


@pytest.mark.parametrize("action", ["notify", "dismiss", "blink"])
@pytest.mark.parametrize("kind", ["area", "device", "label", "floor"])
async def test_a_target_that_is_gone_is_logged(bench, board, caplog, action, kind):
    await bench.call(f"nxp_led.{action}", **{f"{kind}_id": "gone"})
    assert f"Referenced {kind}s gone are missing" in caplog.text


@pytest.mark.parametrize("action", ["notify", "dismiss", "blink"])
async def test_so_is_a_helper_with_none_of_our_lights(bench, hass, caplog, action):
    await add_helpers(hass, Ours=[LAMP, "light.hue"], Theirs=["light.hue"])
    await bench.add("pca9633", group("RGB"))
    await bench.call(f"nxp_led.{action}", ["light.ours", "light.theirs"])
    assert "Referenced entities light.theirs are missing" in caplog.text


@pytest.mark.parametrize(
    ("action", "data"), [("fill", {}), ("chase", {"pattern": "chase"})]
)
async def test_so_is_a_row_that_is_wholly_away(bench, board, caplog, action, data):
    await bench.call(f"nxp_led.{action}", lights=[board.all], **data)
    assert "Referenced" not in caplog.text
    board.chip.connected = False
    await bench.wait(11)
    await bench.call(f"nxp_led.{action}", lights=[board.all], **data)
    assert "Referenced entities light.chip are missing" in caplog.text
