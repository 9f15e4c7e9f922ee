"""Distances between zones and sites: direct, over networks, or imported."""
