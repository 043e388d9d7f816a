"""Finding adapters in a real /dev and naming them from a real sysfs."""

import pytest

from custom_components.nxp_led.lib.adapter_recognition.discovery import (
    adapter_name,
    adapter_number,
    find_adapters,
)
from custom_components.nxp_led.lib.errors import Cause

from . import stub
from .helpers import fails_with, unprivileged

pytestmark = pytest.mark.usefixtures("stub_adapter")


@pytest.fixture
def symlink(tmp_path):
    link = tmp_path / "leds"
    link.symlink_to(stub.PATH)
    return str(link)


def test_adapter_is_found_with_its_name():
    assert find_adapters() == {stub.PATH: stub.NAME}


def test_adapter_is_found_without_the_right_to_open_it():
    with unprivileged():
        assert find_adapters() == {stub.PATH: stub.NAME}


def test_symlink_leads_to_the_adapter(symlink):
    assert adapter_name(adapter_number(symlink)) == stub.NAME


def test_symlink_in_a_closed_folder_is_denied(symlink, tmp_path):
    tmp_path.chmod(0o700)
    with unprivileged(), fails_with(Cause.PERMISSION_DENIED):
        adapter_number(symlink)


@pytest.mark.parametrize("path", ["/dev/null", "/dev", "/proc/version"])
def test_other_files_are_no_adapters(path):
    with fails_with(Cause.NOT_AN_ADAPTER):
        adapter_number(path)


def test_adapter_vanishes_and_comes_back(symlink):
    stub.unplug()
    assert find_adapters() == {}
    assert adapter_name(0) is None
    with fails_with(Cause.BUS_MISSING):
        adapter_number(symlink)

    stub.plug()
    assert find_adapters() == {stub.PATH: stub.NAME}
