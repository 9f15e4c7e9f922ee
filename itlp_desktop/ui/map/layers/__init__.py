"""The painters of a scene: one function for each layer, drawing on a `Canvas`."""
