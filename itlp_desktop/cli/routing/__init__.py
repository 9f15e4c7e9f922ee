"""`itlp route`: depots and tours, from a project, from layers or from a benchmark file."""
