"""The project in the window: its file, its autosave, and its undo steps."""
