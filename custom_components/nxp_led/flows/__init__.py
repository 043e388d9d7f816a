"""The forms, and the checks on what people type into them."""
