"""Finding Linux's I²C adapters, and knowing one again under another number."""
