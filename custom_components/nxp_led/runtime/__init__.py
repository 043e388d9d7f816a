"""The parts that a coordinator is made of, and what chips on a bus share."""
