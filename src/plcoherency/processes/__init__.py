"""One simulated process per file, found by name."""
