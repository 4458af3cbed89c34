"""Reasons not to trust an estimate. Each warns once per call, however large the batch."""
