"""The exact, anytime search: branch and bound on a first-order relaxation, with local search."""
