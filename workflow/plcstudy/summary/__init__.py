"""Gather a study's fits, and declare and compute the measures."""
