"""The actions dim, stop and fade."""

from datetime import timedelta

from homeassistant.exceptions import ServiceValidationError
import pytest
from pytest import approx

from ..bench import group, perceptual

LAMP = "light.lamp"
EVERY_KIND = pytest.mark.parametrize(
    "light", [LAMP, "light.chip", "light.chip_channel_0"]
)


@pytest.fixture
async def board(bench):
    """Return a chip whose group is off, and was last red."""
    board = await bench.add("pca9685", group("RGB"))
    await bench.on(LAMP, color_name="red")
    await bench.off(LAMP)
    board.adapter.transfers.clear()
    return board


def at(brightness):
    """Return the duty that a brightness should have."""
    return approx(perceptual(brightness), abs=1 / 4096)


@EVERY_KIND
async def test_holding_a_button_dims_until_it_is_let_go(bench, board, light):
    await bench.call("nxp_led.dim", light, direction="up")
    assert board.chip.duties[0] == at(1)
    await bench.wait(2.5)
    await bench.call("nxp_led.stop", light)
    assert bench.attributes(light)["brightness"] == 128
    await bench.wait(5)
    assert board.chip.duties[:3] == [at(128), 0, 0]

    await bench.call("nxp_led.dim", light, direction="Down ", duration="10 s")
    await bench.wait(1)
    assert bench.attributes(light)["brightness"] == 103
    await bench.wait(4)
    assert (bench.attributes(light)["brightness"], board.chip.duties[0]) == (1, at(1))


@EVERY_KIND
async def test_dimming_down_and_stopping_leave_a_dark_light_alone(bench, board, light):
    await bench.call("nxp_led.dim", light, direction="down")
    await bench.call("nxp_led.stop", light)
    assert (bench.state(light), board.adapter.transfers) == ("off", [])


@EVERY_KIND
async def test_alternate_turns_round_and_leaves_the_ends(bench, board, light):
    seen = []
    for seconds in (2, 1, 5, 1, 5, 1):
        await bench.call("nxp_led.dim", light, direction="alternate")
        await bench.wait(seconds)
        await bench.call("nxp_led.stop", light)
        seen.append(bench.attributes(light)["brightness"])
    assert seen == [103, 52, 255, 204, 255, 204]
    await bench.on(light, brightness=255)
    await bench.call("nxp_led.dim", light, direction="alternate")
    await bench.wait(6)
    assert bench.attributes(light)["brightness"] == 1


async def test_the_chip_light_alternates_its_members_together(bench, board):
    await bench.on(LAMP, brightness=255)
    await bench.on(board.channel(3), brightness=1)
    await bench.call("nxp_led.dim", board.all, direction="alternate")
    await bench.wait(5)
    assert (board.chip.duties[0], board.chip.duties[3]) == (1, 1)


async def test_lights_in_one_call_alternate_together(bench, board):
    both = [LAMP, board.channel(3)]
    await bench.on(both, brightness=100)
    await bench.call("nxp_led.dim", LAMP, direction="up")
    await bench.call("nxp_led.stop", LAMP)
    for end in (at(1), 1):
        await bench.call("nxp_led.dim", both, direction="alternate")
        await bench.wait(5)
        assert (board.chip.duties[0], board.chip.duties[3]) == (end, end)


@pytest.mark.parametrize("interruption", ["reload", "outage"])
async def test_dimming_ends_when_no_stop_could_reach_the_light(
    bench, board, interruption
):
    await bench.call("nxp_led.dim", LAMP, direction="up")
    await bench.wait(2.5)
    if interruption == "reload":
        await bench.reload(board)
    else:
        board.chip.connected = False
        await bench.wait(1)
        board.chip.connected = True
    await bench.wait(10)
    brightness = bench.attributes(LAMP)["brightness"]
    assert (brightness, board.chip.duties[0]) == (approx(128, abs=1), at(brightness))


async def test_dimming_leaves_a_colour_fade_running(bench, board):
    await bench.on(LAMP, brightness=100)
    await bench.on(LAMP, color_name="blue", transition=20)
    await bench.call("nxp_led.dim", LAMP, direction="up")
    await bench.wait(20)
    assert board.chip.duties[:3] == [0, 0, 1]


@EVERY_KIND
@pytest.mark.parametrize("seconds", [4, 400])
@pytest.mark.parametrize(
    "fields", [{"brightness": 0}, {"brightness": 55}, {"color_name": "blue"}]
)
async def test_stop_holds_any_fade(bench, board, light, seconds, fields):
    await bench.on(LAMP, brightness=254)
    await bench.on(LAMP, transition=seconds, **fields)
    await bench.leap(seconds / 2)
    red = board.chip.duties[0]
    await bench.call("nxp_led.stop", light)
    assert bench.state(light) == "on"
    await bench.wait(seconds)
    assert board.chip.duties[0] == approx(red, rel=0.03)
    reported = bench.attributes(board.channel(0))["brightness"]
    assert board.chip.duties[0] == approx(perceptual(reported), rel=0.01)


async def test_stop_leaves_an_effect_and_a_groups_channels_alone(bench, board):
    await bench.on(LAMP, effect="colorloop")
    await bench.call("nxp_led.stop", [LAMP, board.channel(0)])
    await bench.on(LAMP, brightness=1, transition=10)
    await bench.wait(5)
    await bench.call("nxp_led.stop", LAMP)
    attributes = bench.attributes(LAMP)
    assert (attributes["effect"], attributes["brightness"]) == ("colorloop", 128)


async def test_a_fade_can_take_hours(bench, board):
    light = board.all
    await bench.call("nxp_led.fade", light, duration=86400, brightness_pct=20)
    await bench.wait(43200)
    assert board.chip.duties[0] == at(25.5)
    assert bench.attributes(light)["brightness"] == approx(25.5, abs=2.6)
    await bench.call("nxp_led.fade", light, duration=10000, brightness_pct=0)
    assert bench.state(light) == "on"
    await bench.wait(5000)
    assert board.chip.duties[0] == at(12.75)
    await bench.wait(5000)
    assert board.lit() == set()


async def test_a_sunset_reddens_as_it_goes_out(bench, board):
    await bench.on(LAMP, color_name="white")
    fields = {"duration": 100, "brightness_pct": 0, "rgb_color": [255, 0, 0]}
    await bench.call("nxp_led.fade", LAMP, **fields)
    await bench.wait(50)
    red, green, _ = board.chip.duties[:3]
    assert (red, green / red) == (at(127.5), approx(0.216, abs=0.01))


@pytest.mark.parametrize(
    ("letters", "fields", "lit"),
    [
        ("CW", {"rgb_color": "255, 0, 0"}, {0, 1, 3}),
        ("CW", {"color_temp_kelvin": "6,500 K"}, {0, 3}),
        ("RGB", {"rgb_color": "#0000ff"}, {2, 3}),
        ("RGB", {"rgb_color": [0, 0, 0]}, set()),
        ("RGB", {"brightness_pct": "0,1 %", "rgb_color": ["0", "9", "0"]}, {1, 3}),
    ],
)
async def test_each_light_takes_what_it_can_of_a_target(bench, letters, fields, lit):
    board = await bench.add("pca9633", group(letters))
    await bench.call("nxp_led.fade", [LAMP, board.channel(3)], duration=0, **fields)
    assert board.lit() == lit


@pytest.mark.parametrize(
    "duration",
    [
        *(90, "90", "90s", "1.5 min", "1,5 Minutes", "0.025h", "00:01:30"),
        *("1m30s", "1 min 30 s", "1 minute, and 30 seconds", "1m30", "0h1m30s", "9e1"),
        *("90 secs.", "0 days, 0:01:30", "0.00104166667 day", "90000ms", "+90"),
        *({"minutes": 1, "seconds": 30}, timedelta(seconds=90)),
    ],
)
async def test_durations_as_people_type_them(bench, board, duration):
    await bench.call("nxp_led.fade", LAMP, duration=duration, brightness_pct=100)
    await bench.wait(9)
    assert board.chip.duties[0] == at(25.5)


GOOD = {"duration": 60, "brightness_pct": 50}


@pytest.mark.parametrize(
    ("action", "fields", "message"),
    [
        ("dim", {}, "direction must be one of up, down, alternate"),
        ("dim", {"direction": "left"}, 'not "left"'),
        ("dim", {"direction": "up", "duration": 0}, "duration must be a number"),
        ("fade", {"duration": 60}, "Say what to fade to"),
        ("fade", {"brightness_pct": 5}, "duration must be a number from 0 to 86400"),
        ("fade", GOOD | {"duration": 86401}, "duration must be"),
        ("fade", GOOD | {"duration": -1}, "duration must be"),
        ("fade", GOOD | {"duration": "nan"}, "duration must be"),
        ("fade", GOOD | {"duration": "3 weeks"}, "duration must be"),
        ("fade", GOOD | {"duration": {"hours": 25}}, 'not "25 hours".*seconds'),
        ("fade", GOOD | {"duration": "1 day 1 s"}, "duration must be"),
        ("fade", GOOD | {"duration": "30m1h"}, "duration must be"),
        ("fade", GOOD | {"duration": "5s3"}, "duration must be"),
        ("fade", GOOD | {"duration": "1 " * 5000}, "duration must be"),
        ("fade", GOOD | {"duration": "1:xx"}, "duration must be"),
        ("fade", GOOD | {"brightness_pct": 101}, "brightness_pct must be"),
        ("fade", GOOD | {"color_temp_kelvin": 0}, "from 1500 to 10000"),
        ("fade", GOOD | {"rgb_color": [256, 0, 0]}, "three numbers from 0 to 255"),
        ("fade", GOOD | {"rgb_color": [1, 2]}, "three numbers"),
        (
            "fade",
            GOOD | {"rgb_color": [1, 2, 3], "color_temp_kelvin": 3000},
            "not both",
        ),
    ],
)
async def test_a_bad_field_changes_nothing(bench, board, action, fields, message):
    with pytest.raises(ServiceValidationError, match=message):
        await bench.call(f"nxp_led.{action}", LAMP, **fields)
    assert (bench.state(LAMP), board.adapter.transfers) == ("off", [])


async def test_stop_keeps_a_mix_that_was_scaled_up(bench):
    leds = {"white_balance": [255, 200, 160], "constant_brightness": False}
    board = await bench.add("pca9685", group("RGBW", **leds))
    await bench.on(LAMP, color_name="blue")
    await bench.on(LAMP, color_name="cyan", transition=60)
    await bench.wait(10)
    before = board.chip.duties
    await bench.call("nxp_led.stop", LAMP)
    assert board.chip.duties == approx(before, abs=0.005)


async def test_a_colour_does_not_slow_a_plain_lights_fade(bench, board):
    await bench.on(board.channel(3), transition=20)
    await bench.call(
        "nxp_led.fade", board.channel(3), duration=999, rgb_color="#ff0000"
    )
    await bench.wait(20)
    assert board.chip.duties[3] == 1


async def test_a_light_turned_off_while_dimming_comes_back_where_it_was(bench, board):
    await bench.call("nxp_led.dim", LAMP, direction="up")
    await bench.wait(2.5)
    await bench.off(LAMP)
    await bench.on(LAMP)
    assert board.chip.duties[0] == at(128)
