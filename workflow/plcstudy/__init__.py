"""The Monte Carlo study around the library: plain functions for the workflow to call."""
