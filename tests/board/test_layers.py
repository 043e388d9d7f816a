"""What holds for any board, whatever is asked of it."""

import json
import math
from random import Random

import pytest

from custom_components.nxp_led.lib.board.restoring import restore
from custom_components.nxp_led.lib.board.saved import Moment
from custom_components.nxp_led.lib.board.saving import save
from custom_components.nxp_led.storage.state_file import SCHEMA

from .random_boards import board_of, command_something, notify_something, some_config

pytestmark = [
    pytest.mark.parametrize("model", ["pca9632", "pca9635", "pca9532", "pca9685"]),
    pytest.mark.parametrize("seed", range(4)),
]


def moments(random, count=120):
    """Yield rising times."""
    now = 1000.0
    for _ in range(count):
        now += random.expovariate(3)
        yield now


def test_no_duty_passes_its_limit_and_no_current_the_budget(model, seed):
    random = Random(seed)
    config = some_config(random, model, channel_current=20, max_current=40)
    limits = [1.0] * config.model.channels
    for lamp in config.named_lights:
        for channel in lamp.channels:
            scale = lamp.led_scales.get(channel, 1)
            limits[channel] = lamp.settings.max_output / 100 * scale
    board = board_of(config)
    for now in moments(random):
        random.choice([command_something, notify_something])(random, board, now)
        shown = board.chip.shown(board.render(now + random.uniform(0, 0.3)))
        assert [n for n, duty in enumerate(shown) if duty > limits[n] + 1e-6] == []
        assert 20 * sum(shown) <= 40 + 1e-6


def test_dismissing_gives_the_frame_that_there_would_have_been(model, seed):
    random = Random(seed)
    config = some_config(random, model, channel_current=20, max_current=100)
    covered, plain = board_of(config), board_of(config)
    differed = 0
    for step, now in enumerate(moments(random)):
        notify_something(random, covered, now)
        for board in (covered, plain):
            command_something(Random(f"{seed} {step}"), board, now)
        differed += covered.render(now).duties != plain.render(now).duties
        assert [covered.state_of(light, now) for light in covered.lights] == [
            plain.state_of(light, now) for light in plain.lights
        ]
        if step % 5 == 4:
            for light in covered.lights:
                covered.dismiss(light, lambda _: True, now)
            assert covered.render(now + 0.01) == plain.render(now + 0.01)
    assert differed > 30


def test_a_frame_holds_for_as_long_as_it_says(model, seed):
    random = Random(seed)
    board = board_of(some_config(random, model))
    for now in moments(random):
        if random.random() < 0.2:
            board.switch_all(False, now)
            for light in board.lights:
                board.dismiss(light, lambda _: True, now)
        random.choice([command_something, notify_something])(random, board, now)
        frame = board.render(now)
        assert frame.until > now
        if not frame.drifting:
            later = board.render(min(frame.until - 1e-4, now + 100))
            assert board.chip.encode(later) == board.chip.encode(frame)


def test_a_saved_board_comes_back_as_it_was(model, seed):
    random = Random(seed)
    config = some_config(random, model)
    board = board_of(config)
    for now in moments(random, 40):
        random.choice([command_something, notify_something])(random, board, now)
        moment, copy = Moment(now, 1e9 + now), board_of(config)
        restore(copy, SCHEMA(json.loads(json.dumps(save(board, moment)))), (), moment)
        assert [[each.id for each in light.notifications] for light in copy.lights] == [
            [each.id for each in light.notifications if each.endless]
            for light in board.lights
        ]
        for light in board.lights:
            state = board.state_of(light, math.inf)
            restored = copy.state_of(copy.by_key[light.key], math.inf)
            # A dark channel of a group does not keep its last brightness.
            assert restored == state if state.on else not restored.on
