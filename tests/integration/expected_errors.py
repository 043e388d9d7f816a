"""The errors that tests provoke on purpose. Any other error in the log fails a test."""

# A part of a test's id, and a part of each error that the test may log.
EXPECTED = {
    "blueprints/": ["Error for call_service"],
    "bus/": ["so this entry leaves it alone"],
    "bus/test_ownership.py::test_an_entry_of_a_later": ["pca9999"],
    "flows/test_fetching.py": ["Setup failed for 'pca9685'", "Flow handler not found"],
    "lifecycle/saving/test_disk_faults.py": ["Error writing config"],
    "lifecycle/test_store.py::test_a_full_disk": ["Error writing config"],
    "lights/test_target_faults.py": ["injected"],
    "lights/test_typed_numbers.py::test_a_comma": ["Write the one that you mean"],
    "pins/test_internal_errors.py": [
        "ZeroDivisionError",
        "cannot convert float NaN",
        "An unexpected error occurred",
        "Error writing config",
    ],
    "seeded/test_any_pin.py": ["Error writing config", "so this entry leaves it alone"],
    "take_over/": [
        "Setup failed for 'pca9685'",
        "Flow handler not found for entry Old board",
        "two integrations must not drive one chip",
    ],
    "take_over/test_failures.py": [
        "Error setting up entry",
        "Error while setting up nxp_led platform",
        "Error writing config",
        "Could not finish taking over",
        "integration cancelled",
    ],
}


def is_expected(test, error):
    """Tell whether a test may log an error."""
    return any(
        name in test.nodeid and text in error
        for name, texts in EXPECTED.items()
        for text in texts
    )
