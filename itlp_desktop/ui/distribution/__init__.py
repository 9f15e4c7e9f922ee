"""The panels of location-routing and two-echelon studies."""
