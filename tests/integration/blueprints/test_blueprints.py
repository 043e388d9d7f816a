"""The blueprints, installed as the manual says and run against simulated chips."""

from datetime import datetime
from itertools import pairwise
import logging
from pathlib import Path
import shutil
from types import SimpleNamespace

from homeassistant.components.automation.helpers import async_get_blueprints
from homeassistant.helpers import event, selector
from homeassistant.setup import async_setup_component
from homeassistant.util import dt as dt_util
import pytest
from pytest import approx

from ..bench import group, perceptual, pin

ROOT = Path(__file__).parents[3]
NAMES = sorted(path.stem for path in ROOT.glob("blueprints/automation/nxp_led/*"))
AUTOMATION = "automation.under_test"
BUTTON = "binary_sensor.button"
BOTTOM, TOP = "binary_sensor.bottom", "binary_sensor.top"
# From the bottom up. They are out of order, as only the list may set the order.
STEPS = [3, 0, 7, 1, 12, 5]


@pytest.fixture
async def automate(bench, hass, tmp_path, caplog, monkeypatch):
    """Install the blueprints, and return a function that makes an automation of one."""
    hass.config.config_dir = str(tmp_path)
    shutil.copytree(ROOT / "blueprints", tmp_path / "blueprints")
    drain = bench.drain

    async def drain_scripts():
        # A script takes many turns of the loop to reach its next delay, and time must
        # stand still until it has.
        for _ in range(6):
            await drain()

    monkeypatch.setattr(bench, "drain", drain_scripts)

    async def automate(name, **inputs):
        blueprint = {"path": f"nxp_led/{name}.yaml", "input": inputs}
        config = {"automation": {"alias": "Under test", "use_blueprint": blueprint}}
        assert await async_setup_component(hass, "automation", config)
        await bench.settle()
        assert bench.state(AUTOMATION) == "on"

    yield automate
    if hass.states.get(AUTOMATION):
        await bench.call("automation.turn_off", AUTOMATION)
    assert [
        record.getMessage()
        for record in caplog.get_records("call")
        if record.levelno >= logging.WARNING and ".template" in record.name
    ] == []


@pytest.mark.parametrize("name", NAMES)
async def test_every_default_suits_its_selector(automate, hass, name):
    blueprints = async_get_blueprints(hass)
    blueprint = await blueprints.async_get_blueprint(f"nxp_led/{name}.yaml")
    assert blueprint.validate() is None
    for field in blueprint.inputs.values():
        validate = selector.selector(field["selector"])
        if "default" in field:
            assert validate(field["default"]) == field["default"]


@pytest.mark.parametrize("name", NAMES)
async def test_the_manual_names_every_field(automate, hass, name):
    blueprints = async_get_blueprints(hass)
    blueprint = await blueprints.async_get_blueprint(f"nxp_led/{name}.yaml")
    section = (ROOT / "docs/blueprints.md").read_text().split(f"## {blueprint.name}\n")
    labels = [field["name"] for field in blueprint.inputs.values()]
    assert [label for label in labels if f"**{label}**" not in section[1]] == []


@pytest.fixture
def set_time(clock, wall_clock, monkeypatch):
    """Put time triggers on virtual time, and return a function that sets the clock."""

    def timestamp():
        return dt_util.utcnow().timestamp()

    monkeypatch.setattr(event, "time", SimpleNamespace(time=timestamp))
    monkeypatch.setattr(event, "time_tracker_timestamp", timestamp)
    monkeypatch.setattr(event, "time_tracker_utcnow", dt_util.utcnow)

    def set_time(text):
        local = datetime.fromisoformat(text)
        local = local.replace(tzinfo=dt_util.get_default_time_zone())
        wall_clock.ahead += local.timestamp() - timestamp()

    return set_time


FRIDAY, SATURDAY = "2027-01-15 06:29", "2027-01-16 06:29"


async def test_the_sun_rises_from_warm_to_cold(bench, automate, set_time):
    board = await bench.add("pca9685", group("CW"))
    set_time(FRIDAY)
    await automate("sunrise", lights=["light.lamp"])
    await bench.wait(59)
    assert board.lit() == set()

    frames = bench.film(board)
    await bench.wait(2)
    assert board.lit() == {1}
    assert board.chip.duties[1] < 0.001
    await bench.wait(899)
    assert sum(board.chip.duties) == approx(perceptual(128), abs=0.005)
    assert 2700 < bench.attributes("light.lamp")["color_temp_kelvin"] < 3600
    await bench.wait(901)
    assert sum(board.chip.duties) == approx(1, abs=0.001)
    assert bench.attributes("light.lamp")["color_temp_kelvin"] == 4000
    totals = [sum(duties) for _, duties in frames]
    assert max(abs(b - a) for a, b in pairwise(totals)) < 0.005


async def test_no_sunrise_on_other_days(bench, automate, set_time):
    board = await bench.add("pca9633")
    set_time(SATURDAY)
    await automate("sunrise", lights=[board.channel(0)])
    await bench.wait(120)
    assert board.lit() == set()


async def test_a_sunrise_of_ones_own_on_mixed_lights(bench, automate, set_time):
    board = await bench.add("pca9685", group("RGB"))
    set_time(SATURDAY)
    await automate(
        "sunrise",
        lights=["light.lamp", board.channel(5)],
        start="06:31:00",
        days=["sat"],
        minutes=1,
        brightness=40,
        start_kelvin=1500,
        end_kelvin=3000,
    )
    await bench.wait(119)
    assert board.lit() == set()
    await bench.wait(62)
    red, green, blue, _, _, white = board.chip.duties[:6]
    assert [red, white] == approx([perceptual(102)] * 2, abs=0.001)
    assert red > green > blue > 0


@pytest.mark.parametrize("channels", [[0], [0, 1]])
async def test_a_sunrise_leaves_a_lit_light_alone(bench, automate, channels):
    board = await bench.add("pca9685")
    await automate("sunrise", lights=[board.channel(n) for n in channels], minutes=1)
    await bench.on(board.channel(0), brightness=100)
    before = board.chip.duties[0]
    frames = bench.film(board)
    await bench.call("automation.trigger", AUTOMATION)
    await bench.wait(61)
    assert {duties[0] for _, duties in frames} == {before}
    assert board.lit() == set(channels)


async def test_turning_off_ends_a_sunrise(bench, automate):
    board = await bench.add("pca9685")
    await automate("sunrise", lights=[board.channel(0)], minutes=1)
    await bench.call("automation.trigger", AUTOMATION)
    await bench.wait(20)
    assert board.lit() == {0}
    await bench.off(board.channel(0))
    await bench.wait(60)
    assert board.lit() == set()


async def test_a_failing_chip_does_not_cancel_the_sunrise(bench, automate):
    bad, good = await bench.add_several(2, "pca9633")
    await automate("sunrise", lights=[bad.channel(0), good.channel(0)], minutes=1)
    bad.chip.connected = False
    await bench.call("automation.trigger", AUTOMATION)
    await bench.wait(62)
    assert good.chip.duties[0] == approx(1, abs=1 / 256)


class Dimmer:
    """A lamp on one chip, and a button from another chip's input pin to ground."""

    def __init__(self, bench, lamp, panel):
        """Take the two boards."""
        self.bench, self.lamp, self.panel = bench, lamp, panel
        self.light = lamp.channel(0)

    @property
    def duty(self):
        """The lamp's duty."""
        return self.lamp.chip.duties[0]

    async def hold(self, seconds):
        """Press the button and keep it down."""
        self.panel.chip.drive(15, False)
        await self.bench.wait(seconds)

    async def let_go(self):
        """Let go, for long enough that the pin is read."""
        self.panel.chip.drive(15, True)
        await self.bench.wait(0.2)

    async def press(self, seconds=0.2):
        """Press the button and let go."""
        await self.hold(seconds)
        await self.let_go()


@pytest.fixture
async def dimmer(bench):
    """Return a lamp and its button."""
    lamp = await bench.add("pca9685", address=0x40)
    button = pin(15, "input", invert=True, name="Button")
    return Dimmer(bench, lamp, await bench.add("pca9532", button, name="Panel"))


def near(brightness):
    """Match the duty of a brightness, give or take the time between reads of a pin."""
    low, high = perceptual(brightness - 8), perceptual(brightness + 8)
    return approx((low + high) / 2, abs=(high - low) / 2)


async def test_short_presses_toggle(automate, dimmer):
    await automate("hold_to_dim", button=BUTTON, light=dimmer.light)
    for duty in (1, 0, 1):
        await dimmer.press()
        assert dimmer.duty == duty


async def test_holding_goes_up_and_down_in_turn(bench, automate, dimmer):
    await automate("hold_to_dim", button=BUTTON, light=dimmer.light)
    brightness = 1
    # After the first half second, it moves by a fifth of the range each second.
    for seconds, change in ((3.5, 152), (1.5, -51), (2.5, 102)):
        await dimmer.press(seconds)
        held = dimmer.duty
        assert held == near(brightness + change)
        await bench.wait(5)
        assert dimmer.duty == held
        brightness = bench.attributes(dimmer.light)["brightness"]


async def test_a_down_button_never_turns_the_light_off(bench, automate, dimmer):
    await automate(
        "hold_to_dim",
        button=BUTTON,
        light=dimmer.light,
        direction="down",
        hold_time=1,
        dim_time=2,
    )
    await dimmer.press(0.7)
    assert dimmer.duty == 1
    for _ in range(2):
        await dimmer.press(3.2)
        assert 0 < dimmer.duty < 0.001


async def test_dimming_stops_when_the_button_is_lost(bench, automate, dimmer):
    await automate("hold_to_dim", button=BUTTON, light=dimmer.light, dim_time=20)
    await dimmer.hold(4)
    dimmer.panel.chip.connected = False
    await bench.wait(2)
    assert bench.state(BUTTON) == "unavailable"
    held = dimmer.duty
    assert 0 < held < perceptual(80)

    await dimmer.let_go()
    dimmer.panel.chip.connected = True
    await bench.wait(60)
    assert bench.state(BUTTON) == "off"
    assert dimmer.duty == held


@pytest.mark.parametrize("pressed_before", [False, True])
@pytest.mark.parametrize("pressed_after", [False, True])
async def test_a_button_that_comes_back_does_nothing(
    bench, automate, dimmer, pressed_before, pressed_after
):
    await automate("hold_to_dim", button=BUTTON, light=dimmer.light, hold_time=2)
    frames = bench.film(dimmer.lamp)
    dimmer.panel.chip.drive(15, not pressed_before)
    await bench.wait(0.2)
    dimmer.panel.chip.connected = False
    await bench.wait(3)
    assert bench.state(BUTTON) == "unavailable"

    dimmer.panel.chip.drive(15, not pressed_after)
    dimmer.panel.chip.connected = True
    await bench.wait(60)
    assert bench.state(BUTTON) == ("on" if pressed_after else "off")
    await dimmer.let_go()
    assert len(frames) == 1
    await dimmer.press()
    assert dimmer.duty == 1


async def test_reloading_the_buttons_chip_does_nothing(bench, automate, dimmer):
    await automate("hold_to_dim", button=BUTTON, light=dimmer.light)
    await bench.reload(dimmer.panel)
    await bench.wait(2)
    assert bench.state(BUTTON) == "off"
    assert dimmer.duty == 0


@pytest.mark.parametrize("reload", [False, True])
async def test_a_light_that_is_lost_with_its_button_stops_where_it_was(
    bench, hass, automate, dimmer, reload
):
    panel = dimmer.panel
    await automate("hold_to_dim", button=BUTTON, light=panel.channel(0), dim_time=20)
    await dimmer.hold(4)
    if reload:
        await hass.config_entries.async_reload(panel.entry.entry_id)
    else:
        panel.chip.connected = False
        await bench.wait(3)
        panel.chip.connected = True
    await dimmer.let_go()
    await bench.wait(30)
    assert 0 < panel.chip.duties[0] < perceptual(60)


class Stairs:
    """Six steps on a PCA9685, and a motion sensor at each end."""

    def __init__(self, bench, board, automate):
        """Start with no motion."""
        self.bench, self.board, self._automate = bench, board, automate
        self.sense = bench.hass.states.async_set
        self.sense(BOTTOM, "off")
        self.sense(TOP, "off")

    async def automate(self, **inputs):
        """Make the automation."""
        steps = [self.board.channel(channel) for channel in STEPS]
        inputs = {"steps": steps, "bottom_sensor": BOTTOM, "top_sensor": TOP} | inputs
        await self._automate("staircase", **inputs)

    async def pass_by(self, sensor):
        """Trip a sensor for a tenth of a second."""
        self.sense(sensor, "on")
        await self.bench.wait(0.1)
        self.sense(sensor, "off")

    async def after(self, seconds):
        """Wait, and then draw the steps from the bottom up, with # for a lit one."""
        await self.bench.wait(seconds)
        return "".join("#" if step in self.board.lit() else "." for step in STEPS)

    async def watch(self, count):
        """Draw the steps now, and again at each step's time."""
        return [await self.after(0.2 if n else 0) for n in range(count)]


@pytest.fixture
async def stairs(bench, automate):
    """Return a staircase."""
    return Stairs(bench, await bench.add("pca9685"), automate)


@pytest.mark.parametrize(
    ("enter", "leave", "way"), [(BOTTOM, TOP, 1), (TOP, BOTTOM, -1)]
)
async def test_light_leads_and_dark_follows(bench, stairs, enter, leave, way):
    await stairs.automate(fade_time=0)
    await stairs.pass_by(enter)
    lighting = ["#.....", "##....", "###...", "####..", "#####.", "######"]
    assert await stairs.watch(6) == [steps[::way] for steps in lighting]
    await bench.wait(8)
    await stairs.pass_by(leave)
    assert await stairs.after(31) == "######"
    await bench.wait(0.2)
    darkening = [".#####", "..####", "...###", "....##", ".....#", "......"]
    assert await stairs.watch(6) == [steps[::way] for steps in darkening]


async def test_steps_fade_by_default(bench, stairs):
    await stairs.automate()
    await stairs.pass_by(BOTTOM)
    await bench.wait(0.25)
    first, second = (stairs.board.chip.duties[step] for step in STEPS[:2])
    assert 0 < second < first < perceptual(204) * 0.9
    await bench.wait(2)
    duties = [stairs.board.chip.duties[step] for step in STEPS]
    assert duties == approx([perceptual(204)] * 6, abs=0.001)
    assert await stairs.after(31) == "......"


async def test_two_people_light_the_stairs_from_both_ends(stairs):
    await stairs.automate(fade_time=0)
    stairs.sense(BOTTOM, "on")
    await stairs.pass_by(TOP)
    stairs.sense(BOTTOM, "off")
    assert await stairs.watch(3) == ["#....#", "##..##", "######"]
    assert await stairs.after(30) == "######"
    assert await stairs.after(3) == "......"


@pytest.mark.parametrize("end", ["off", "unavailable"])
async def test_the_stairs_stay_lit_until_all_motion_ends(stairs, end):
    await stairs.automate(stay_time=10)
    stairs.sense(BOTTOM, "on")
    await stairs.after(5)
    await stairs.pass_by(TOP)
    assert await stairs.after(120) == "######"
    stairs.sense(BOTTOM, end)
    assert await stairs.after(9.9) == "######"
    assert await stairs.after(2) == "......"


@pytest.mark.parametrize(
    ("sensor", "expected"),
    [
        (BOTTOM, ["####..", "####..", "####..", "####..", "#####.", "######"]),
        (TOP, ["####.#", "######", "######", "######", "######", "######"]),
    ],
)
async def test_motion_ends_the_run_out(stairs, sensor, expected):
    await stairs.automate(fade_time=0)
    await stairs.pass_by(BOTTOM)
    assert await stairs.after(31.4) == "####.."
    await stairs.pass_by(sensor)
    assert await stairs.watch(6) == expected
    assert await stairs.after(29) == "######"
    assert await stairs.after(3) == "......"


async def test_busy_stairs_never_flicker(bench, stairs):
    await stairs.automate(stay_time=2)
    await stairs.pass_by(BOTTOM)
    assert await stairs.after(2) == "######"
    frames = bench.film(stairs.board)
    for sensor in (TOP, BOTTOM) * 60:
        await stairs.pass_by(sensor)
        await bench.wait(0.3)
    assert len(frames) == 1
    assert bench.attributes(AUTOMATION)["current"] <= 4
    assert await stairs.after(5) == "......"


async def test_a_sensor_that_comes_back_lights_nothing(stairs):
    await stairs.automate()
    for state in ("unavailable", "off"):
        stairs.sense(TOP, state)
        assert await stairs.after(1) == "......"


async def test_conditions_hold_back_only_dark_stairs(stairs):
    dark = "binary_sensor.dark"
    stairs.sense(dark, "off")
    await stairs.automate(
        only_if=[{"condition": "state", "entity_id": dark, "state": "on"}]
    )
    await stairs.pass_by(BOTTOM)
    assert await stairs.after(2) == "......"

    stairs.sense(dark, "on")
    await stairs.pass_by(BOTTOM)
    stairs.sense(dark, "off")
    assert await stairs.after(20) == "######"
    await stairs.pass_by(TOP)
    assert await stairs.after(30) == "######"
    assert await stairs.after(3) == "......"


async def test_a_failing_step_is_passed_over(bench, stairs):
    other = await bench.add("pca9633", address=0x20, name="Other")
    steps = [stairs.board.channel(channel) for channel in STEPS]
    await stairs.automate(steps=[other.channel(0), *steps], fade_time=0)
    other.chip.connected = False
    await stairs.pass_by(BOTTOM)
    assert await stairs.after(3) == "######"
    assert await stairs.after(32) == "......"


async def test_run_actions_lights_the_stairs_from_the_bottom(bench, stairs):
    await stairs.automate(fade_time=0)
    await bench.hass.services.async_call(
        "automation", "trigger", {"entity_id": AUTOMATION}
    )
    assert await stairs.after(0.3) == "##...."
