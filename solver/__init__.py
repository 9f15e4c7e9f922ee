"""Optimisation for freight planning: arrays in, plans out."""
