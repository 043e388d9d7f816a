"""The scan for addresses, and the checks of the address and of the chip there."""

import pytest

from ..bench import ADDRESSES
from .adding import add_form


async def test_the_scan_reads_one_byte_from_the_models_addresses_alone(bench):
    await bench.add("pca9632", address=0x63)
    adapter = bench.adapter()
    adapter.add_chip("pca9632", 0x60)
    sensor = adapter.add_other("scd4x", 0x62)
    adapter.add_other("tca9548a", 0x74)
    adapter.kernel_owned.add(0x61)
    form = await add_form(bench, "pca9632")
    assert form.labels("address") == ["0x60", "0x62"]
    messages = [m for transfer in adapter.transfers for m in transfer.messages]
    assert [(m.address, m.read, len(m.data)) for m in messages] == [
        (0x60, True, 1),
        (0x62, True, 1),
    ]
    await form.submit(address="0x60")
    assert sensor.writes == []


async def test_the_scan_leaves_out_call_addresses(bench):
    await bench.add("pca9633", all_call=0x55)
    bench.adapter().add_chip("pca9633", 0x01)
    form = await add_form(bench)
    assert form.labels("address") == ["0x01"]
    assert form.suggested == {"address": "0x01"}
    assert "is a call address" in (await form.submit(address="55")).error


async def test_an_adapter_that_goes_away_in_the_scan_is_reported(bench):
    adapter = bench.adapter()
    adapter.on_transfer = lambda _: adapter.unplug()
    assert "There is no I²C bus" in (await add_form(bench)).error


@pytest.mark.parametrize(
    "typed",
    [
        *(
            "0x62",
            "0X62",
            "62h",
            "62H",
            "62",
            "98",
            " 0x62 ",
            "0x 62",
            "0x062",
            "x62",
            "$62",
        ),
        *(
            "0b1100010",
            "\N{NO-BREAK SPACE}62\t",
            "\N{ZERO WIDTH SPACE}62",
            "\uff16\uff12",
            "0\u00d762",
        ),
    ],
)
async def test_addresses_as_people_type_them(bench, typed):
    bench.adapter().add_chip("pca9633", 0x62)
    form = await add_form(bench)
    await form.submit(address=typed)
    await form.submit()
    assert form.result["data"]["address"] == 0x62


@pytest.mark.parametrize(
    ("model", "typed", "message"),
    [
        ("pca9633", "0xC4", "the 7-bit address is 0x62"),
        ("pca9633", "c5", "the 7-bit address is 0x62"),
        ("pca9633", "196", "the 7-bit address is 0x62"),
        ("pca9633", "64", "something does at decimal 64. If you meant that, type 0x40"),
        ("pca9633", "0x64", "Nothing answers at 0x64 on /dev/i2c-1"),
        ("pca9633", "65", "Nothing answers at 0x65 on /dev/i2c-1"),
        ("pca9633", "0x61", "A Linux driver owns address 0x61"),
        ("pca9633", "0x70", "0x70 is reserved"),
        ("pca9633", "3", "0x03 is reserved"),
        ("pca9632", "0x40", "Its addresses are 0x60\u20130x63."),
        ("pcu9656", "0x40", "Its addresses are 0x00\u20130x02, 0x04\u20130x3F."),
        ("pca9633", "", "not an I²C address"),
        ("pca9633", "-1", "not an I²C address"),
        ("pca9633", "0x100", "not an I²C address"),
        ("pca9633", "sixty", "not an I²C address"),
        ("pca9633", "9" * 5000, "not an I²C address"),
    ],
    ids=lambda value: value[:20],
)
async def test_each_problem_with_the_address_has_its_message(
    bench, model, typed, message
):
    bench.adapter().add_chip("pca9633", 0x40)
    bench.adapter().kernel_owned.add(0x61)
    form = await add_form(bench, model)
    await form.submit(address=typed)
    assert message in form.error
    assert form.suggested == {"address": typed}


@pytest.mark.parametrize("other", ["scd4x", "mcp4725", "si5351", "tca9548a", "pcf8574"])
@pytest.mark.parametrize(
    "model", ["pca9632", "pca9626", "pca9532", "pca9533", "pca9685", "pcu9656"]
)
async def test_another_kind_of_device_is_refused_unwritten(bench, model, other):
    address = ADDRESSES.get(model, 0x62)
    other_device = bench.adapter().add_other(other, address)
    form = await add_form(bench, model)
    await form.submit(address=hex(address))
    assert f"is not a {model.upper()}" in form.error
    assert all(len(write) <= 1 for write in other_device.writes)


@pytest.mark.parametrize(
    ("there", "picked", "message"),
    [
        ("pca9633", "pca9635", "has 4 channels, but a PCA9635 has 16"),
        ("pca9635", "pca9633", "has 16 channels, but a PCA9633 has 4"),
        ("pca9626", "pca9624", "has 24 channels"),
        ("pca9634", "pca9626", "has 8 channels"),
        ("pca9531", "pca9532", "has 8 channels"),
        ("pca9532", "pca9533", "has 16 channels"),
        ("pca9533", "pca9531", "has 4 channels"),
    ],
)
async def test_a_chip_of_another_size_is_refused(bench, there, picked, message):
    bench.adapter().add_chip(there, 0x62)
    form = await add_form(bench, picked)
    assert message in (await form.submit(address="62")).error


async def test_a_chip_is_added_once_even_through_a_symlink(bench, tmp_path):
    await bench.add("pca9633")
    (link := tmp_path / "leds").symlink_to("/dev/i2c-1")
    for bus in ("/dev/i2c-1", str(link)):
        form = await add_form(bench, bus=bus)
        assert "has already been added" in (await form.submit(address="62")).error

    bench.adapter(number=2).add_chip("pca9633", 0x62)
    form = await add_form(bench, bus="/dev/i2c-2")
    assert (await form.submit(address="62")).step == "outputs"


async def test_two_flows_cannot_add_the_same_chip(bench):
    bench.adapter().add_chip("pca9633", 0x62)
    first, second = [
        await (await add_form(bench)).submit(address="62") for _ in range(2)
    ]
    await first.submit()
    assert "has already been added" in (await second.submit()).error


@pytest.mark.parametrize(
    ("model", "advice"),
    [
        ("pca9633", "The list has the free addresses"),
        ("pca9685", "No free address answered"),
        ("pcu9656", "This chip never answers"),
    ],
)
async def test_the_address_form_gives_the_advice_that_fits(bench, model, advice):
    bench.adapter().add_other("pcf8574", 0x20)
    assert (await add_form(bench, model)).description.startswith(advice)


async def test_where_nothing_answers_the_bus_is_named_and_others_are_suggested(bench):
    bench.adapter()
    bench.adapter("brcmstb", 20)
    alone = (await add_form(bench)).description
    assert "answered on /dev/i2c-1." in alone
    assert "another bus" not in alone

    other = bench.adapter(number=3)
    other.add_chip("pca9633", 0x62)
    advice = (await add_form(bench)).description
    assert "answered on /dev/i2c-1." in advice
    assert "also has /dev/i2c-3." in advice
    assert not other.transfers


async def test_only_a_list_of_addresses_says_how_to_enter_another(bench):
    adapter = bench.adapter()
    assert "Add custom item" not in (await add_form(bench)).description
    adapter.add_chip("pca9633", 0x63)
    assert "Add custom item" in (await add_form(bench)).description


@pytest.mark.parametrize("there", ["pca9531", "pca9552", "pca9685"])
async def test_a_refusal_first_suggests_another_address(bench, there):
    bench.adapter().add_chip(there, 0x62)
    form = await (await add_form(bench, "pca9532")).submit(address="62")
    advice, _ = form.error.split("the bytes read")
    assert "Try another address, or check the name on the chip" in advice
