"""The layers and tables of a distribution plan, for the writers of `export`."""
