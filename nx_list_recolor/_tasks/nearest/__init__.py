"""Reach a goal: any coloring that keeps each node within a set of its own."""
