"""Which chip is whose: what an entry remembers of its adapter, and who may write."""
