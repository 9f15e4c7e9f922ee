"""The trade-off between investment and transport cost. Only `run` imports the solver."""
