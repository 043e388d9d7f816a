"""Numbers in actions, with the separators that people of any country type."""

from homeassistant.core import Context
from homeassistant.exceptions import ServiceValidationError
from homeassistant.helpers import config_validation as cv
from homeassistant.helpers.script import Script
from homeassistant.util.yaml import parse_yaml
import pytest
from pytest import approx

from ..bench import group, perceptual

LAMP = "light.lamp"


@pytest.fixture
async def board(bench):
    """Return a chip with a tunable white light."""
    return await bench.add("pca9685", group("CW"))


async def check_fade_takes(bench, board, seconds):
    """Fail unless the fade that has just begun is halfway at half of that time."""
    await bench.leap(seconds / 2)
    assert board.chip.duties[3] == approx(perceptual(127.5), rel=0.1)


@pytest.mark.parametrize(
    ("action", "fields", "readings"),
    [
        ("fade", {"duration": "1,800"}, "1800 or 1.8"),
        ("fade", {"duration": "1.800"}, "1800 or 1.8"),
        ("fade", {"duration": " 1,800 s"}, "1800 or 1.8"),
        ("fade", {"duration": "\uff11\uff0c\uff18\uff10\uff10"}, "1800 or 1.8"),
        ("fade", {"duration": "1h 1,200s"}, "1200 or 1.2"),
        ("fade", {"duration": "1,500 ms"}, "1500 or 1.5"),
        ("fade", {"duration": "90,000"}, "90000 or 90"),
        ("fade", {"duration": {"seconds": "1.800"}}, "1800 or 1.8"),
        ("dim", {"direction": "up", "duration": "2,125"}, "2125 or 2.1250"),
        ("blink", {"period": "1,800"}, "1800 or 1.8"),
        ("blink", {"count": "1.000"}, "1000 or 1"),
    ],
)
async def test_a_number_with_two_readings_is_refused(
    bench, board, action, fields, readings
):
    target = {"brightness_pct": 100} if action == "fade" else {}
    with pytest.raises(ServiceValidationError, match=rf"could mean {readings}\. "):
        await bench.call(f"nxp_led.{action}", LAMP, **fields, **target)
    assert (bench.state(LAMP), board.adapter.transfers) == ("off", [])


@pytest.mark.parametrize(
    ("duration", "seconds"),
    [
        *((f"1{gap}800", 1800) for gap in " \u00a0\u202f\u2009'\u2019"),
        ("1 800 s", 1800),
        ("1,5", 1.5),
        ("1,80", 1.8),
        ("2.1250", 2.125),
        ("0,125 min", 7.5),
        (",125 min", 7.5),
        ("1800,500", 1800.5),
        ("12,500.5", 12_500.5),
        ("12.500,5", 12_500.5),
        ("12 500,125", 12_500.125),
        ("1,800,000 ms", 1800),
        ("1.800.000 ms", 1800),
        ("1.125 h", 4050),
        ("00:00:01.800", 1.8),
        ({"minutes": "1,5"}, 90),
        (2.125, 2.125),
        ({"seconds": 2.125}, 2.125),
    ],
)
async def test_a_time_with_one_reading_is_taken(bench, board, duration, seconds):
    await bench.call(
        "nxp_led.fade", board.channel(3), duration=duration, brightness_pct=100
    )
    await check_fade_takes(bench, board, seconds)


@pytest.mark.parametrize("duration", ["1,80,0", "1.800.5", "1 80", "1,800 000", "1,,5"])
async def test_separators_in_the_wrong_places_are_refused(bench, board, duration):
    with pytest.raises(ServiceValidationError, match="duration must be a number"):
        await bench.call("nxp_led.fade", LAMP, duration=duration, brightness_pct=100)


async def run_fade(bench, board, duration):
    """Run a script whose YAML has a duration."""
    steps = parse_yaml(f"""
      - action: nxp_led.fade
        target: {{entity_id: {board.channel(3)}}}
        data:
          brightness_pct: 100
          duration: {duration}
    """)
    script = Script(bench.hass, cv.SCRIPT_SCHEMA(steps), "Fade", "script")
    await script.async_run(context=Context())
    await bench.settle()


@pytest.mark.parametrize(
    "duration", ["1.8", "1.800", "'{{ 1.800 }}'", "\"{{ '%.3f' % 1.8 }}\""]
)
async def test_a_real_number_from_yaml_or_a_template_works(bench, board, duration):
    await run_fade(bench, board, duration)
    await check_fade_takes(bench, board, 1.8)


@pytest.mark.parametrize("duration", ["1,800", "\"{{ '1,800' }}\""])
async def test_a_comma_from_yaml_or_a_template_is_refused(bench, board, duration):
    with pytest.raises(ServiceValidationError, match=r"1800 or 1\.8"):
        await run_fade(bench, board, duration)


@pytest.mark.parametrize("kelvin", ["3,500", "3.500 K", "3 500", "3,500.0", "3'500"])
async def test_a_colour_temperature_can_only_be_thousands(bench, board, kelvin):
    await bench.call("nxp_led.fade", LAMP, duration=0, color_temp_kelvin=kelvin)
    assert bench.attributes(LAMP)["color_temp_kelvin"] == 3500


@pytest.mark.parametrize("percent", ["12,500", "12.500 %", 12.501])
async def test_a_percentage_can_only_be_a_decimal(bench, board, percent):
    await bench.call("nxp_led.fade", LAMP, duration=0, brightness_pct=percent)
    assert bench.attributes(LAMP)["brightness"] == 32


@pytest.mark.parametrize("count", ["1,000", "1 000"])
async def test_a_count_of_a_thousand(bench, board, count):
    await bench.call("nxp_led.blink", board.channel(3), period=0.1, count=count)
    await bench.wait(99)
    frames = bench.film(board)
    await bench.wait(5)
    assert len(frames) == approx(20, abs=1)
