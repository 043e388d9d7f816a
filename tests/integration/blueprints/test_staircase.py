"""The staircase blueprint."""

from homeassistant.components.light import ColorMode
import pytest
from pytest import approx

from ..bench import perceptual
from .house import AUTOMATION, Bulb, add_helper, outage, reload

BOTTOM, TOP = "binary_sensor.bottom", "binary_sensor.top"
# From the bottom up. They are out of order, as only the list may set the order.
STEPS = [3, 0, 7, 1, 12, 5]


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
        return await self._automate("staircase", **inputs)

    async def pass_by(self, sensor):
        """Trip a sensor for a tenth of a second."""
        self.sense(sensor, "on")
        await self.bench.wait(0.1)
        self.sense(sensor, "off")

    async def after(self, seconds):
        """Wait, and then draw the steps from the bottom up, with # for a lit one."""
        await self.bench.wait(seconds)
        return "".join("#" if step in self.board.lit() else "." for step in STEPS)

    def step(self, number):
        """Return a step's light, counting from 0 at the bottom."""
        return self.board.channel(STEPS[number])

    async def duties_after(self, seconds):
        """Wait, and then return the steps' duties from the bottom up."""
        await self.bench.wait(seconds)
        return [self.board.chip.duties[step] for step in STEPS]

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


def showing(*brightnesses):
    """Match the duties of some brightnesses."""
    return approx([perceptual(value) for value in brightnesses], abs=0.0005)


# A dark step, a night glow, and steps that were lit by hand.
BEFORE = (0, 10, 255, 204, 120, 0)
LIT = (204, 204, 255, 204, 204, 204)


@pytest.fixture
async def mixed(bench, stairs):
    """Return the automation of stairs whose steps differ, with a short stay."""
    automation = await stairs.automate(stay_time=10)
    for number, brightness in enumerate(BEFORE):
        await bench.on(stairs.step(number), brightness=brightness)
    return automation


async def test_each_step_goes_back_to_how_it_was(bench, stairs, mixed):
    frames = bench.film(stairs.board)
    for sensor in (BOTTOM, TOP):
        await stairs.pass_by(sensor)
        assert await stairs.duties_after(5) == showing(*LIT)
        assert await stairs.duties_after(10) == showing(*BEFORE)
        assert mixed.runs == 0
    for step in STEPS:
        assert min(duties[step] for _, duties in frames) == frames[0][1][step]


@pytest.mark.parametrize("at", [0, 0.3, 1.1, 5, 11.2, 11.5, 11.9, 12.3, 12.7, 13])
async def test_a_second_person_at_any_moment(bench, stairs, mixed, at):
    await stairs.pass_by(BOTTOM)
    await bench.wait(at)
    await stairs.pass_by(TOP)
    assert await stairs.duties_after(10) == showing(*LIT)
    assert await stairs.duties_after(5) == showing(*BEFORE)
    assert mixed.runs == 0


@pytest.mark.parametrize("seconds", [0.3, 3, 100])
@pytest.mark.parametrize("at", [0, 0.4, 5, 11, 11.4, 12.1])
async def test_an_outage_at_any_moment(bench, stairs, mixed, at, seconds):
    await stairs.pass_by(BOTTOM)
    await bench.wait(at)
    await outage(bench, stairs.board, seconds)
    assert await stairs.duties_after(16) == showing(*BEFORE)
    assert mixed.runs == 0


@pytest.mark.parametrize("seconds", [0.3, 3])
async def test_steps_that_an_outage_left_out_light_up_after_it(
    bench, stairs, mixed, seconds
):
    await stairs.pass_by(BOTTOM)
    await outage(bench, stairs.board, seconds)
    assert await stairs.duties_after(7 - seconds) == showing(*LIT)
    assert await stairs.duties_after(7) == showing(*BEFORE)


async def test_motion_while_the_chip_is_away(bench, stairs, mixed):
    await outage(bench, stairs.board, 12)
    assert bench.state(stairs.step(0)) == "unavailable"
    await stairs.pass_by(BOTTOM)
    assert await stairs.duties_after(5) == showing(*LIT)
    assert await stairs.duties_after(10) == showing(*BEFORE)


@pytest.mark.parametrize("at", [0.2, 5, 11.6])
async def test_a_reload_of_the_chip(bench, stairs, mixed, at):
    await stairs.pass_by(BOTTOM)
    await bench.wait(at)
    await reload(bench, stairs.board)
    assert await stairs.duties_after(18) == showing(*BEFORE)
    assert mixed.runs == 0


@pytest.mark.parametrize("second_person", [False, True])
async def test_a_change_by_hand_stays(bench, stairs, mixed, second_person):
    await stairs.pass_by(BOTTOM)
    await bench.wait(5)
    by_hand = (255, 0, 60, 0, 30)
    for number, brightness in enumerate(by_hand):
        await bench.on(stairs.step(number), brightness=brightness)
    assert await stairs.duties_after(2) == showing(*by_hand, 204)
    if second_person:
        await stairs.pass_by(TOP)
        assert await stairs.duties_after(5) == showing(255, *[204] * 5)
    assert await stairs.duties_after(15) == showing(*by_hand, 0)


async def test_a_step_that_is_turned_on_again_behind_the_dark_stays_on(bench, stairs):
    await stairs.automate(fade_time=0)
    await stairs.pass_by(BOTTOM)
    assert await stairs.after(31.8) == "##...."
    await bench.on(stairs.step(5))
    assert await stairs.after(60) == ".....#"


async def test_the_other_steps_carry_on_while_one_is_away(bench, stairs):
    other = await bench.add("pca9633", address=0x20, name="Other")
    dark = "binary_sensor.dark"
    stairs.sense(dark, "on")
    automation = await stairs.automate(
        steps=[other.channel(0), *map(stairs.step, range(6))],
        stay_time=5,
        only_if=[{"condition": "state", "entity_id": dark, "state": "on"}],
    )
    await stairs.pass_by(BOTTOM)
    await bench.wait(3)
    other.chip.connected = False
    assert await stairs.after(10) == "......"

    await bench.on(stairs.step(0))
    await stairs.pass_by(TOP)
    assert await stairs.after(3) == "######"
    assert await stairs.after(10) == "#....."

    await bench.off(stairs.step(0))
    stairs.sense(dark, "off")
    await stairs.pass_by(TOP)
    assert await stairs.after(3) == "......"

    assert other.lit() == {0}
    other.chip.connected = True
    assert await stairs.after(6) == "......"
    assert other.lit() == set()
    assert automation.runs == 0


async def test_a_restart_turns_off_only_what_motion_may_have_lit(bench, stairs):
    automation = await stairs.automate(stay_time=10)
    await bench.on(stairs.step(2), brightness=255)
    await stairs.pass_by(BOTTOM)
    await bench.wait(3)
    await bench.on(stairs.step(3), brightness=20)
    await automation.restart(stairs.board, after=20)
    assert await stairs.duties_after(5) == showing(204, 204, 255, 20, 204, 204)
    assert await stairs.duties_after(10) == showing(0, 0, 255, 20, 0, 0)

    await bench.on(stairs.step(0))
    await stairs.pass_by(BOTTOM)
    assert await stairs.duties_after(15) == showing(204, 0, 255, 20, 0, 0)


async def test_a_restart_in_an_outage(bench, stairs):
    automation = await stairs.automate(stay_time=10)
    await stairs.pass_by(BOTTOM)
    await bench.wait(3)
    stairs.board.chip.connected = False
    await automation.restart(stairs.board)
    await outage(bench, stairs.board, 20)
    await reload(bench, stairs.board)
    assert await stairs.after(5) == "......"


async def test_a_restart_lights_nothing(bench, stairs):
    automation = await stairs.automate(stay_time=10)
    await stairs.pass_by(BOTTOM)
    assert await stairs.after(15) == "......"
    frames = bench.film(stairs.board)
    await automation.restart(stairs.board)
    assert automation.runs == 1
    await reload(bench, stairs.board)
    await bench.wait(15)
    assert len(frames) == 1
    assert automation.runs == 0


async def test_stairs_that_an_edit_left_lit_go_dark(bench, stairs):
    automation = await stairs.automate()
    await stairs.pass_by(BOTTOM)
    await bench.wait(3)
    await automation.edit(stay_time=5)
    assert await stairs.after(4) == "######"
    assert await stairs.after(4) == "......"


async def test_a_reload_of_other_automations_changes_nothing(bench, stairs, mixed):
    await stairs.pass_by(BOTTOM)
    for _ in range(2):
        await bench.wait(5)
        await mixed.edit()
    assert await stairs.duties_after(5) == showing(*BEFORE)
    await mixed.edit()
    assert await stairs.duties_after(15) == showing(*BEFORE)


async def test_stairs_left_lit_by_turning_it_off_go_dark_after_their_next_use(
    bench, stairs
):
    await stairs.automate(stay_time=5)
    await stairs.pass_by(BOTTOM)
    await bench.wait(3)
    await bench.call("automation.turn_off", AUTOMATION)
    await bench.call("automation.turn_on", AUTOMATION)
    await bench.wait(60)
    await bench.off(stairs.step(0))
    await bench.on(stairs.step(0))
    assert await stairs.after(0) == "######"
    await stairs.pass_by(BOTTOM)
    assert await stairs.after(10) == "#....."


async def test_a_new_automation_leaves_lit_steps_alone(bench, stairs):
    await bench.on(stairs.step(0), brightness=204)
    await bench.wait(1)
    await stairs.automate(stay_time=5)
    for _ in range(2):
        await stairs.pass_by(BOTTOM)
        assert await stairs.after(10) == "#....."


@pytest.mark.parametrize("seconds", [0, 30])
async def test_each_light_of_a_helper_goes_back(bench, stairs, mixed, seconds):
    helper = await add_helper(bench, *map(stairs.step, range(3)))
    await mixed.edit(steps=[helper, *map(stairs.step, range(3, 6))])
    await stairs.pass_by(BOTTOM)
    assert await stairs.duties_after(5) == showing(*LIT)
    await outage(bench, stairs.board, seconds)
    assert await stairs.duties_after(10) == showing(*BEFORE)


@pytest.mark.parametrize("was_on", [False, True])
@pytest.mark.parametrize(
    "kind",
    [{"mode": ColorMode.ONOFF}, {}, {"error": -3}],
    ids=["plain", "dim", "vague"],
)
async def test_a_light_of_another_integration(bench, hass, stairs, kind, was_on):
    bulb = Bulb(**kind)
    automation = await stairs.automate(steps=[await bulb.add(hass)], stay_time=5)
    if was_on:
        await bench.on(bulb.entity_id)
    await stairs.pass_by(BOTTOM)
    assert bulb.is_on
    await bench.wait(10)
    assert bulb.is_on == was_on
    assert automation.runs == 0


async def test_a_light_that_drops_a_command_is_asked_again(bench, hass, stairs):
    bulb = Bulb()
    automation = await stairs.automate(steps=[await bulb.add(hass)], stay_time=5)
    await stairs.pass_by(BOTTOM)
    bulb.failing = True
    await bench.wait(10)
    assert bulb.is_on
    bulb.failing = False
    await bench.wait(10)
    assert not bulb.is_on
    assert automation.runs == 0
