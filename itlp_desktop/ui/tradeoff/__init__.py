"""The Trade-off tab, and its charts, which the report draws too."""
