"""Keeping a run short. Repeats of a test on like models need --all-models."""

import gc
import os

# Each of these differs from the model beside it only in its number of channels, or in
# having fewer settings.
LIKE = {
    "pca9530": "pca9532",
    "pca9531": "pca9532",
    "pca9533": "pca9532",
    "pca9622": "pca9633",
    "pca9624": "pca9633",
    "pca9634": "pca9633",
    "pca9635": "pca9633",
    "pca9626": "pcu9656",
}


def pytest_addoption(parser):
    """Add the flag."""
    parser.addoption(
        "--all-models", action="store_true", help="repeat tests on like models too"
    )


def pytest_configure(config):
    """Collect garbage less often, and keep each of xdist's workers on one core."""
    gc.set_threshold(50_000)
    # Each frame passes to an adapter's thread and back, which is slow between cores.
    if hasattr(config, "workerinput") and hasattr(os, "sched_setaffinity"):
        cores = sorted(os.sched_getaffinity(0))
        number = int(config.workerinput["workerid"].removeprefix("gw"))
        os.sched_setaffinity(0, {cores[number % len(cores)]})


def pytest_collection_modifyitems(config, items):
    """Deselect each test that also runs, with all else the same, on a like model."""
    if config.getoption("--all-models"):
        return
    seen, repeats = set(), set()
    # The models that stand for others come first, and so are the ones that are kept.
    for item in sorted(items, key=lambda item: any(m in item.name for m in LIKE)):
        if (kind := _on_its_kind(item)) in seen:
            repeats.add(item)
        seen.add(kind)
    config.hook.pytest_deselected(items=list(repeats))
    items[:] = [item for item in items if item not in repeats]


def _on_its_kind(item):
    """Describe a test and its parameters, with each model replaced by its like."""
    parameters = repr(item.callspec.params) if hasattr(item, "callspec") else ""
    for model, like in LIKE.items():
        parameters = parameters.replace(model, like)
    return item.nodeid.partition("[")[0], parameters
