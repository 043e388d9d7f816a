"""Being ready to turn a pump off costs a chip no wake-up while all is well."""

import pytest

from custom_components.nxp_led.lib.chips import MODELS

from ..bus.test_wire import wakes  # noqa: F401
from .pumps import PUMP, running_pump


@pytest.mark.parametrize("model", MODELS)
@pytest.mark.parametrize("action", ["switch.turn_on", "switch.turn_off"])
async def test_a_chip_with_a_pump_gets_only_its_health_check(
    bench,
    wakes,  # noqa: F811
    model,
    action,
):
    await running_pump(bench, model, max_on_time=600)
    await bench.call(action, PUMP)
    await bench.wait(5)
    wakes.clear()
    await bench.wait(100)
    assert len(wakes) == 10
