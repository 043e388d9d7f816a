"""What holds for any colour on any group."""

from random import Random

import pytest
from pytest import approx

from custom_components.nxp_led.chip_config import ChipConfig

from .random_boards import GROUP_KINDS, board_of, some_color, some_group

pytestmark = pytest.mark.parametrize("kind", GROUP_KINDS)


def lamps(random, kind):
    """Yield groups with random settings."""
    data = {"model": "pca9685", "bus": "/dev/i2c-1", "address": 0x40}
    for _ in range(40):
        config = ChipConfig.from_parts(data, {}, [some_group(random, kind, 0)])
        yield from board_of(config).channel_map.groups


def test_a_higher_brightness_dims_no_led_and_stays_within_the_outputs(kind):
    random = Random(kind)
    for lamp in lamps(random, kind):
        curve = lamp.mixer.curve
        shares = lamp.mixer.mix(some_color(random, lamp) or lamp.state.color).shares
        ramp = [curve.duties(shares, brightness / 255) for brightness in range(1, 256)]
        assert all(list(led) == sorted(led) for led in zip(*ramp, strict=True))
        assert (
            curve.floor - 1e-9 <= max(ramp[0]) < max(ramp[-1]) <= curve.ceiling + 1e-9
        )


def test_the_colour_of_any_duties_gives_those_duties_back(kind):
    random = Random(kind)
    for lamp in lamps(random, kind):
        mixer = lamp.mixer
        duties = [random.choice([0, random.uniform(0, 0.3)]) for _ in kind]
        duties[random.randrange(len(kind))] = random.uniform(0.05, 0.3)
        level, (color, _) = mixer.unmix(duties)
        assert mixer.curve.duties(mixer.mix(color).shares, level) == approx(duties)
