"""The heuristics of Sörensen, Vanovermeire and Busschaert (2012)."""
