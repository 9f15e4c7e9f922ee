"""The parts of the workspace. Each observes the session and edits only through it."""
