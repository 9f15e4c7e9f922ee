"""ITLP Desktop: the window and command line around the solvers."""

__version__ = "0.2.0"
