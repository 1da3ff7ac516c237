"""Plots and the pictures beside results."""
