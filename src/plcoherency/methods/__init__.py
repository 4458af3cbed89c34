"""One estimator per file, found by name."""
