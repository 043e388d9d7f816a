"""How bytes reach a chip: adapters, each chip's shadow, bursts and the frame clock."""
