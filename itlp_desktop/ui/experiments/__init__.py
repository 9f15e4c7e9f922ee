"""The Sweep and Robustness tabs, and their charts, which the report can draw too."""
