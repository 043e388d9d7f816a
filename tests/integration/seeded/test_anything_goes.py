"""Commands, time and faults in any order: once quiet, the pins are what is reported.

Set NXP_LED_STEPS for a longer run. The steps are shared out among the models.
"""

from random import Random

import pytest

from custom_components.nxp_led.lib.chips import MODELS

from ..bench import group
from .random_steps import STEPS, RandomSteps


@pytest.mark.parametrize("model", MODELS)
async def test_once_the_bus_is_quiet_the_pins_are_what_is_reported(
    bench, wall_clock, model
):
    random = Random(model)
    kinds = ["bcm2835", "cp2112", "i801"] if MODELS[model].readable else ["i2c-gpio"]
    adapter = bench.adapter(random.choice(kinds))
    adapter.recording = False
    parts = [group("RGB", night_light=True)] if MODELS[model].channels > 3 else []
    options = {} if model.startswith("pca953") else {"sleep_when_dark": True}
    steps = RandomSteps(
        bench,
        wall_clock,
        await bench.add(model, *parts, adapter=adapter, **options),
        random,
    )
    for step in range(1, STEPS + 1):
        await steps.step()
        if step % 25 == 0 or step == STEPS:
            await steps.compare()
