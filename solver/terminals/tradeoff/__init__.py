"""The front of investment against transport cost."""
