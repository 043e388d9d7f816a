"""Blinking each channel that could be a light's, and asking what it is."""

import asyncio

import pytest

from custom_components.nxp_led.lib.chips import MODELS

from ..bench import group, light, pin, writes
from ..forms import Form
from .editing import edit


async def consent_form(bench, board, kind="group", **fields):
    """Ask a new light's or group's form to find the wires."""
    form = await Form.subentry(bench, board, kind)
    return await form.send(name="Strip", identify=True, **fields)


async def start(bench, board, kind="group", **fields):
    """Go on to the first question."""
    return await (await consent_form(bench, board, kind, **fields)).submit()


async def blinking(bench, board):
    """Return the channels whose duty changes within three seconds."""
    seen = []
    for _ in range(30):
        await bench.wait(0.1)
        seen.append(board.chip.duties)
    return {
        n for n, duties in enumerate(zip(*seen, strict=True)) if len(set(duties)) > 1
    }


@pytest.mark.parametrize("layout", [{}, {"layout": "none"}], ids=str)
@pytest.mark.parametrize("model", MODELS)
async def test_the_form_comes_back_filled_in(bench, model, layout):
    board = await bench.add(model, **layout)
    wires = ["white", "cold_white"] if model == "pca9530" else ["blue", "red", "green"]
    form = await start(bench, board, advanced={"max_output": 50})
    for channel, color in enumerate(wires):
        assert await blinking(bench, board) == {channel}
        await form.send(blinking=color, complete=color == wires[-1])
    assert (await blinking(bench, board), board.lit()) == (set(), set())
    assert not board.entry.subentries

    await form.send()
    (subentry,) = board.entry.subentries.values()
    expected = {color: channel for channel, color in enumerate(wires)}
    assert (expected | {"max_output": 50}).items() <= subentry.data.items()


async def test_it_asks_first_and_blinks_only_free_channels(bench):
    parts = light(0), pin(2, "output"), group("CW", 4, "Whites")
    board = await bench.add("pca9634", *parts)
    await bench.on(board.channel(3), brightness=99)
    before = board.chip.duties
    board.adapter.transfers.clear()
    form = await consent_form(bench, board)
    assert "one at a time: 1, 3, 6, 7." in form.description
    await bench.wait(3)
    assert writes(board.adapter) == []

    await form.submit()
    for channel in (1, 3, 6, 7):
        assert await blinking(bench, board) == {channel}
        await form.send(blinking="other")
    assert "No wire was found" in form.error
    assert form.suggested["name"] == "Strip"
    assert board.chip.duties == before


async def test_a_released_pins_channel_is_left_alone_but_can_be_chosen(bench):
    board = await bench.add("pca9633", pin(0, "output"))
    await bench.remove_part(board, *board.entry.subentries.values())
    form = await consent_form(bench, board, "light")
    assert "one at a time: 1, 2, 3." in form.description
    form = await Form.subentry(bench, board, "light")
    assert (await form.send(name="Desk", channel="0")).step is None


async def test_a_light_is_complete_with_one_answer(bench):
    board = await bench.add("pca9633", light(3))
    form = await Form.subentry(bench, board, "light", *board.entry.subentries)
    await (await form.send(identify=True)).submit()
    assert list(form.fields) == ["blinking"]
    await form.send(blinking="other")
    await form.send(blinking="channel")
    assert (form.step, form.suggested["channel"]) == ("reconfigure", "1")
    assert await blinking(bench, board) == set()


async def test_a_group_that_can_have_no_more_leds_is_complete(bench):
    form = await start(bench, await bench.add("pca9685"))
    for color in ("amber", "red", "green", "blue"):
        assert color in form.choices("blinking")
        await form.send(blinking=color)
        assert form.step == "user" or color not in form.choices("blinking")
    assert form.step == "user"


async def test_stopping_keeps_what_was_found_and_overrules_a_guess(bench):
    board = await bench.add("pca9685")
    form = await start(bench, board, red="0", blue="9")
    await form.send(blinking="green")
    await form.send(blinking="stop")
    channels = {key: form.suggested.get(key) for key in ("red", "green", "blue")}
    assert channels == {"red": None, "green": "0", "blue": "9"}
    assert await blinking(bench, board) == set()


async def test_stopping_at_once_is_no_error(bench):
    form = await start(bench, await bench.add("pca9685"))
    await form.send(blinking="stop")
    assert (form.step, form.error) == ("user", "")


async def test_a_full_chip_has_nothing_to_blink(bench):
    board = await bench.add("pca9633", group("RGBW"))
    assert "no channel is free" in (await consent_form(bench, board)).error


async def test_the_blinking_times_out_and_only_an_answer_starts_it_again(bench):
    board = await bench.add("pca9685")
    form = await start(bench, board)
    await bench.wait(120)
    await form.fetch()
    assert (await blinking(bench, board), board.lit()) == (set(), set())
    await form.send(blinking="again")
    assert await blinking(bench, board) == {0}
    await form.close()
    assert (await blinking(bench, board), board.lit()) == (set(), set())


@pytest.mark.parametrize("turns", range(4))
async def test_closing_while_the_chip_is_written_to(bench, hass, turns):
    board = await bench.add("pca9685")
    form = await consent_form(bench, board)
    flows, flow_id = hass.config_entries.subentries, form.result["flow_id"]
    sending = hass.async_create_task(flows.async_configure(flow_id, {}))
    for _ in range(turns):
        await asyncio.sleep(0)
    await form.close()
    await asyncio.gather(sending, return_exceptions=True)
    assert (await blinking(bench, board), board.lit()) == (set(), set())


async def test_a_lost_chip_ends_the_search_and_keeps_what_was_found(bench):
    board = await bench.add("pca9685")
    form = await start(bench, board)
    board.chip.connected = False
    await form.send(blinking="red")
    assert "cannot be reached" in form.error
    assert (form.suggested["name"], form.suggested["red"]) == ("Strip", "0")
    board.chip.connected = True
    await bench.wait(30)
    assert (await blinking(bench, board), board.lit()) == (set(), set())


async def test_a_chip_that_is_not_set_up_cannot_blink(bench, hass):
    board = await bench.add("pca9685")
    form = await start(bench, board)
    await hass.config_entries.async_unload(board.entry.entry_id)
    assert "cannot be reached" in (await form.send(blinking="red")).error
    assert "cannot be reached" in (await start(bench, board)).error
    assert board.lit() == set()


async def test_a_chip_that_is_deleted_leaves_a_dialog_that_closes(bench, hass, caplog):
    board = await bench.add("pca9685")
    form = await start(bench, board)
    await hass.config_entries.async_remove(board.entry.entry_id)
    await form.close()
    assert board.lit() == set()
    assert "ERROR" not in caplog.text


async def test_an_answer_does_not_count_if_a_reload_has_stopped_the_blinking(bench):
    board = await bench.add("pca9685")
    form = await start(bench, board)
    await bench.reload(board)
    assert (await blinking(bench, board), board.lit()) == (set(), set())
    assert "Look again" in (await form.send(blinking="other")).error
    assert await blinking(bench, board) == {0}


async def test_channels_whose_use_changes_meanwhile_are_left_out(bench):
    board = await bench.add("pca9633", light(3))
    form = await consent_form(bench, board)
    await bench.remove_part(board, *board.entry.subentries.values())
    await bench.add_part(board, pin(0, "output"))
    await form.submit()
    assert await blinking(bench, board) == {1}
    await bench.add_part(board, pin(1, "output", name="Pump"))
    await form.send(blinking="again")
    assert await blinking(bench, board) == {2}
    assert (await form.send(blinking="red")).step == "user"


async def test_two_dialogs_neither_mislead_nor_stop_each_other(bench):
    board = await bench.add("pca9685")
    first = await (await start(bench, board)).send(blinking="other")
    second = await start(bench, board)
    assert await blinking(bench, board) == {0}
    assert "Look again" in (await first.send(blinking="red")).error
    assert "red" in first.choices("blinking")
    await second.close()
    await (await Form.subentry(bench, board, "light")).close()
    assert await blinking(bench, board) == {1}


async def test_an_answer_does_not_count_once_the_blinking_was_switched_off(bench):
    board = await bench.add("pca9633")
    form = await Form.subentry(bench, board, "light")
    await (await form.send(name="Lamp", identify=True)).submit()
    await bench.off(board.all)
    await form.send(blinking="other")
    assert form.error.startswith("The blinking had stopped")
    assert board.lit() == {0}


async def test_a_suggestion_that_was_ruled_out_is_dropped(bench):
    board = await bench.add("pca9633")
    form = await Form.subentry(bench, board, "light")
    await (await form.send(name="Lamp", channel="0", identify=True)).submit()
    await form.send(blinking="other")
    await form.send(blinking="stop")
    assert form.suggested["name"] == "Lamp"
    assert "channel" not in form.suggested


@pytest.mark.parametrize("lit", [False, True])
@pytest.mark.parametrize(("model", "first"), [("pca9633", 0), ("pca9685", 12)])
async def test_a_groups_mixed_up_colors_are_corrected(bench, model, first, lit):
    board = await bench.add(model, group("RGBW", first))
    if lit:
        await bench.on("light.lamp", color_name="red")
    before = board.chip.duties
    form = await (await (await edit(bench, board)).send(identify=True)).submit()
    for channel, color in enumerate(["green", "white", "red", "blue"], first):
        assert await blinking(bench, board) == {channel}
        assert board.lit() <= {channel}
        await form.send(blinking=color, complete=color == "blue")
    assert (await blinking(bench, board), board.chip.duties) == (set(), before)

    await form.send()
    await bench.on("light.lamp", color_name="red")
    assert board.lit() == {first + 2}


@pytest.mark.parametrize(
    ("part", "channels"),
    [(group("CW", 5), "5, 6, 1, 4, 7."), (light(5), "1, 4, 5, 6, 7.")],
)
async def test_an_edit_blinks_no_other_parts_channels(bench, part, channels):
    board = await bench.add("pca9634", part, pin(0, "output"), group("CW", 2, "Other"))
    lamp = board.part("Lamp")
    form = await Form.subentry(bench, board, lamp.subentry_type, lamp.subentry_id)
    assert f"one at a time: {channels}" in (await form.send(identify=True)).description


async def test_an_own_channel_that_becomes_a_pump_meanwhile_is_left_out(bench):
    board = await bench.add("pca9633", group("CW"))
    form = await (await edit(bench, board)).send(identify=True)
    await bench.edit_part(board, "Lamp", cold_white=2)
    await bench.add_part(board, pin(0, "output"))
    await form.submit()
    assert await blinking(bench, board) == {1}
