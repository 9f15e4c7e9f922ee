"""Location-routing and two-echelon studies. Only `run` and `model` load the solver."""
