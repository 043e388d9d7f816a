"""Pins, sleep, output modes, call addresses, PWM frequency and the software reset."""

from homeassistant.core import Context
from homeassistant.exceptions import (
    HomeAssistantError,
    ServiceValidationError,
    Unauthorized,
)
import pytest
from pytest import approx

from .bench import pin, sent, writes


@pytest.mark.parametrize("kind", ["bcm2835", "cp2112", "i801"])
@pytest.mark.parametrize(
    ("model", "channel"), [("pca9532", 0), ("pca9532", 15), ("pca9530", 1)]
)
@pytest.mark.parametrize(
    ("invert", "states"), [(False, ["on", "off"]), (True, ["off", "on"])]
)
async def test_an_input_follows_its_pin(bench, kind, model, channel, invert, states):
    board = await bench.add(
        model, pin(channel, "input", invert), adapter=bench.adapter(kind)
    )
    assert bench.state("binary_sensor.input") == states[0]
    board.chip.drive(channel, False)
    await bench.wait(0.1)
    assert bench.state("binary_sensor.input") == states[1]


async def test_inputs_are_polled_at_their_interval_and_written_on_change(bench, hass):
    board = await bench.add("pca9532", pin(3, "input"), input_interval=0.5)
    reported = hass.states.get("binary_sensor.input").last_reported
    board.chip.drive(4, False)
    await bench.wait(5)
    assert len(board.adapter.transfers) == 10
    assert hass.states.get("binary_sensor.input").last_reported == reported

    board.chip.powered = False
    await bench.wait(1)
    assert bench.state("binary_sensor.input") == "unavailable"


async def test_outputs_alone_are_not_polled(bench):
    board = await bench.add("pca9532", pin(3, "output"))
    await bench.wait(9)
    assert board.adapter.transfers == []


@pytest.mark.parametrize("invert", [False, True])
async def test_an_output_sets_its_pin_and_is_restored(bench, invert):
    board = await bench.add("pca9532", pin(3, "output", invert))
    assert board.chip.level(3) is invert
    await bench.call("switch.turn_on", "switch.output")
    assert board.chip.level(3) is not invert
    board.chip.power_cycle()
    await bench.reload(board)
    assert bench.state("switch.output") == "on"
    assert board.chip.level(3) is not invert
    await bench.call("switch.turn_off", "switch.output")
    assert board.chip.level(3) is invert


async def test_nothing_that_lights_do_moves_a_pin(bench):
    pins = pin(0, "input"), pin(1, "output"), pin(2, "output", True, "High")
    board = await bench.add("pca9532", *pins)
    seen = set()
    board.chip.on_change = lambda: seen.add(board.chip.pins[:3])
    await bench.call("number.set_value", "number.chip_master_dimmer", value=30)
    for effect in ("chase", "wipe", "blink", "breathe"):
        await bench.on(board.all, effect=effect, transition=0.5)
        await bench.wait(1)
    await bench.off(board.all)
    ((*only,),) = seen
    assert [(p.duty, p.blink) for p in only] == [(0, None), (1, None), (0, None)]


async def test_a_channel_is_a_light_or_a_pin_and_never_both(bench, hass):
    board = await bench.add("pca9532")
    await bench.on(board.channel(3))
    subentry = await bench.add_part(board, pin(3, "input", name="Pin"))
    assert bench.registered(board.channel(3)) is None
    assert board.lit() == set()

    hass.config_entries.async_update_subentry(
        board.entry, subentry, data=pin(3, "output")["data"]
    )
    await bench.settle()
    assert bench.registered("binary_sensor.pin") is None
    assert bench.state("switch.pin") == "off"

    hass.config_entries.async_remove_subentry(board.entry, subentry.subentry_id)
    await bench.settle()
    assert bench.state(board.channel(3)) == "off"
    assert board.lit() == set()


@pytest.mark.parametrize("model", ["pca9632", "pca9633", "pcu9656", "pca9685"])
async def test_a_dark_chip_sleeps_and_wakes_for_a_command(bench, model):
    board = await bench.add(model, sleep_when_dark=True)
    await bench.on(board.channel(0))
    await bench.off(board.channel(0), transition=3)
    await bench.wait(7.9)
    assert not board.chip.asleep
    await bench.wait(0.2)
    assert board.chip.asleep

    await bench.wait(60)
    await bench.reload(board)
    assert board.chip.asleep
    await bench.on(board.channel(1))
    assert board.lit() == {1}


async def test_sleep_is_not_taken_for_a_reset(bench):
    board = await bench.add("pca9633", sleep_when_dark=True)
    await bench.wait(60)
    assert board.chip.asleep
    assert writes(board.adapter) == []


async def test_a_chip_stays_awake_by_default_and_between_slow_blinks(bench):
    default = await bench.add("pca9633")
    blinking = await bench.add(
        "pca9633", address=0x63, name="Other", sleep_when_dark=True
    )
    await bench.call("nxp_led.blink", blinking.channel(0), period=60, duty=1)
    await bench.wait(30)
    assert not default.chip.asleep
    assert not blinking.chip.asleep


@pytest.mark.parametrize(
    ("model", "options", "mode2"),
    [
        ("pca9633", {}, 0x01),
        ("pca9633", {"driver": "p_type"}, 0x05),
        ("pca9633", {"driver": "n_type_pull_up"}, 0x10),
        ("pca9633", {"disabled_outputs": "low"}, 0x00),
        ("pca9633", {"driver": "n_type", "disabled_outputs": "high"}, 0x15),
        (
            "pca9633",
            {"disabled_outputs": "high_impedance", "change_on_ack": True},
            0x0A,
        ),
        ("pca9632", {"driver": "n_type"}, 0x15),
        ("pca9626", {}, 0x05),
        ("pcu9656", {"change_on_ack": True}, 0x0D),
        ("pca9685", {}, 0x04),
        ("pca9685", {"driver": "direct", "change_on_ack": True}, 0x19),
    ],
)
async def test_output_modes(bench, model, options, mode2):
    board = await bench.add(model)
    await bench.set_options(board, **options)
    assert board.chip.registers[1] == mode2


@pytest.mark.parametrize("model", ["pca9633", "pca9685"])
@pytest.mark.parametrize("driver", ["direct", "n_type", "n_type_pull_up", "p_type"])
async def test_by_default_the_oe_pin_makes_the_leds_dark(bench, model, driver):
    board = await bench.add(model, driver=driver)
    await bench.on(board.all)
    board.chip.output_enabled = False
    assert board.lit() == set()


@pytest.mark.parametrize(("on_ack", "changes"), [(False, 1), (True, 4)])
async def test_change_on_ack_shows_each_byte(bench, on_ack, changes):
    board = await bench.add("pca9633", change_on_ack=on_ack)
    frames = bench.film(board)
    await bench.on(board.all)
    assert len(frames) - 1 == changes


async def test_the_pwm_frequency_can_change_under_lit_leds(bench):
    board = await bench.add("pca9685")
    assert board.chip.frequency == approx(1017, abs=1)
    await bench.on(board.all, brightness=100)
    duties = board.chip.duties
    for frequency in (24, 200, 1526):
        await bench.set_options(board, pwm_frequency=frequency)
        assert board.chip.frequency == approx(frequency, rel=0.02)
        assert board.chip.duties == duties


async def chase_steps(bench, boards):
    """Start a chase on some chips, and return the transfers of 20 steps."""
    await bench.on([board.all for board in boards], effect="chase")
    await bench.wait(1.05)
    boards[0].adapter.transfers.clear()
    await bench.wait(2)
    return writes(boards[0].adapter)


@pytest.mark.parametrize(
    "option", ["all_call", "sub_call_1", "sub_call_2", "sub_call_3"]
)
async def test_a_chase_on_three_chips_is_3_bytes_a_step(bench, option):
    boards = await bench.add_several(3, "pcu9656", **{option: 0x55})
    transfers = await chase_steps(bench, boards)
    assert [(t.size, t.messages[0].address) for t in transfers] == [(3, 0x55)] * 20
    assert len(boards[0].lit()) == 1
    assert boards[0].lit() == boards[1].lit() == boards[2].lit()


@pytest.mark.parametrize("kind", ["designware", "cp2112", "i801"])
async def test_a_call_address_joins_chips_on_adapters_that_cannot(bench, kind):
    boards = await bench.add_several(
        3, "pca9626", adapter=bench.adapter(kind), all_call=0x70
    )
    assert [transfer.size for transfer in await chase_steps(bench, boards)] == [3] * 20
    await bench.wait(20)
    assert [board.entry.runtime_data.link.resets for board in boards] == [0, 0, 0]


@pytest.mark.parametrize("third", ["idle", "unloaded", "another model"])
async def test_a_call_address_is_not_used_if_a_listener_needs_other_bytes(
    bench, hass, third
):
    boards = await bench.add_several(2, "pca9634", all_call=0x70)
    model = "pca9633" if third == "another model" else "pca9634"
    other = await bench.add(model, name="Third", all_call=0x70)
    lights = [board.channel(0) for board in boards]
    if third == "unloaded":
        await hass.config_entries.async_unload(other.entry.entry_id)
    if third == "another model":
        lights.append(other.channel(0))
    other.adapter.transfers.clear()
    await bench.on(lights)
    assert 0x70 not in {m.address for m in other.adapter.transfers[0].messages}
    assert other.lit() == ({0} if third == "another model" else set())


async def test_a_removed_chip_stops_listening(bench, hass):
    *boards, removed = await bench.add_several(3, "pca9633", all_call=0x70)
    await bench.on(removed.channel(3))
    await hass.config_entries.async_remove(removed.entry.entry_id)
    await bench.reload(boards[0])
    removed.adapter.transfers.clear()
    await bench.on([board.channel(0) for board in boards])
    assert [m.address for m in removed.adapter.transfers[0].messages] == [0x70]
    assert removed.lit() == {3}


@pytest.mark.parametrize(
    ("kind", "models"),
    [
        ("i2c-gpio", ["pcu9656"]),
        ("i2c-gpio", ["pca9633", "pcu9656", "pca9685"]),
        ("bcm2835", ["pca9632", "pca9635", "pca9532"]),
        ("i801", ["pca9633", "pca9626"]),
    ],
)
async def test_reset_bus_restores_our_chips_before_it_returns(bench, kind, models):
    adapter = bench.adapter(kind)
    boards = [
        await bench.add(
            model,
            adapter=adapter,
            name=model,
            address=0x20 if model == "pcu9656" else 0x60 + n,
        )
        for n, model in enumerate(models)
    ]
    foreign = adapter.add_chip("pca9633", 0x10)
    foreign.poke(0x02, 99)
    await bench.on([board.all for board in boards], brightness=30)
    pins = [board.chip.pins for board in boards]
    adapter.transfers.clear()
    await bench.call("nxp_led.reset_bus", config_entry_id=boards[0].entry.entry_id)
    assert sent(adapter)[0] == b"\xa5\x5a"
    assert foreign.registers[0x02] == 0
    assert [board.chip.pins for board in boards] == pins


@pytest.mark.parametrize("model", ["pca9532", "pca9685"])
async def test_reset_bus_on_a_model_without_it(bench, model):
    board = await bench.add(model)
    with pytest.raises(
        ServiceValidationError, match=f"{model.upper()} has no software reset"
    ):
        await bench.call("nxp_led.reset_bus", config_entry_id=board.entry.entry_id)
    assert board.adapter.transfers == []


async def test_reset_bus_says_when_nothing_answers(bench):
    board = await bench.add("pca9633")
    board.chip.powered = False
    with pytest.raises(HomeAssistantError, match="Nothing answers"):
        await bench.call("nxp_led.reset_bus", config_entry_id=board.entry.entry_id)


async def test_reset_bus_is_for_administrators(bench, hass, hass_read_only_user):
    board = await bench.add("pca9633")
    with pytest.raises(Unauthorized):
        await hass.services.async_call(
            "nxp_led",
            "reset_bus",
            {"config_entry_id": board.entry.entry_id},
            blocking=True,
            context=Context(user_id=hass_read_only_user.id),
        )
    assert board.adapter.transfers == []
