"""Running a real Home Assistant on loopback, over a simulated kernel."""

import asyncio
from collections.abc import Awaitable, Callable, Mapping
from contextlib import suppress
import os
from pathlib import Path
import signal
import socket
from typing import Any

from homeassistant.auth.const import GROUP_ID_ADMIN
from homeassistant.const import RESTART_EXIT_CODE
from homeassistant.core import HomeAssistant, callback
from homeassistant.helpers.start import async_at_started

from ..kernel import Kernel
from .errors import DemoError
from .folder import HOST, claim, prepare
from .late_opening import put_off_serving
from .no_audio import leave_out_audio
from .offline import go_offline

type Extension = Callable[[HomeAssistant], Awaitable[None]]

# Packages that Home Assistant is to use as it finds them. `scripts/e2e` sets this.
PREINSTALLED = os.environ.get("NXP_LED_SKIP_PIP_PACKAGES", "").split()


def serve(
    kernel: Kernel,
    folder: Path,
    port: int,
    extend: Extension,
    configuration: Mapping[str, Any],
) -> None:
    """Serve until stopped. `extend` runs after set-up, before the URL is printed."""
    _check_port(port)
    try:
        claim(folder)
    except OSError as err:
        raise DemoError(f"Cannot use the folder {folder}: {err.strerror}.") from err
    print("Starting Home Assistant. The first time, it installs packages.", flush=True)

    with kernel.installed():
        # Imported late, since that wraps the file functions that the kernel replaces.
        from homeassistant import bootstrap, runner  # noqa: PLC0415

        async def async_main() -> None:
            _cancel_on_signals()
            start_serving = put_off_serving()
            config = runner.RuntimeConfig(str(folder), skip_pip_packages=PREINSTALLED)
            hass = await bootstrap.async_setup_hass(config)
            if hass is None:
                raise DemoError("Home Assistant did not start. Its log is above.")
            try:
                await _async_prepare(hass, extend)
                await start_serving(hass.http)
                await _async_run(hass, port)
            finally:
                await hass.async_stop(force=True)

        with runner.ensure_single_execution(str(folder)) as lock:
            if lock.exit_code is not None:
                raise DemoError(f"Another demo is using {folder}.")
            prepare(folder, port, configuration)
            go_offline()
            leave_out_audio()
            with suppress(asyncio.CancelledError):
                asyncio.run(async_main(), loop_factory=runner.create_event_loop)


def _check_port(port: int) -> None:
    """Fail early, since Home Assistant would fall back to every interface."""
    try:
        socket.create_server((HOST, port)).close()
    except OSError as err:
        raise DemoError(
            f"Cannot serve on port {port}: {os.strerror(err.errno or 0)}. "
            "Choose another with --port."
        ) from err


def _cancel_on_signals() -> None:
    """Stop cleanly at any time. Home Assistant's handlers come only once it is up."""
    task = asyncio.current_task()
    assert task is not None
    for number in (signal.SIGINT, signal.SIGTERM, signal.SIGHUP):
        task.get_loop().add_signal_handler(number, task.cancel)


async def _async_prepare(hass: HomeAssistant, extend: Extension) -> None:
    if hass.config.recovery_mode:
        raise DemoError("Home Assistant did not start. Its log is above.")
    # Without Assist, the frontend cannot list actions and never finishes loading.
    if "assist_pipeline" not in hass.config.components:
        raise DemoError(
            "Home Assistant could not install Assist's packages. Check the network."
        )
    # The login page lets a trusted address straight in if there is just one user.
    if all(user.system_generated for user in await hass.auth.async_get_users()):
        await hass.auth.async_create_user("Demo", group_ids=[GROUP_ID_ADMIN])
    await extend(hass)


async def _async_run(hass: HomeAssistant, port: int) -> None:
    @callback
    def announce(_hass: HomeAssistant) -> None:
        print(f"Ready at http://{HOST}:{port}/ (Ctrl-C stops it)", flush=True)

    async_at_started(hass, announce)
    if await hass.async_run(attach_signals=False) == RESTART_EXIT_CODE:
        print("Home Assistant stopped in order to restart. Run the demo again.")
