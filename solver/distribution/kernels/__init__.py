"""The compiled route kernels that every method shares.

Here a *place* is a row of the distance matrix: the depots, then the customers. A *sequence* lists
a whole solution as places: each depot in it starts a tour through the customers that follow.
"""
