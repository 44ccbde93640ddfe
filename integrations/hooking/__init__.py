"""The parts of hooks.py. `table` defines the hooks, and the rest reads that."""
