"""Data and scenarios, turned into solver problems and results in the planner's terms."""
