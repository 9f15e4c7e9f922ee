"""The sections of a report on a distribution plan."""
