"""Customers, depots and the source of a distribution study, from the files of users."""
