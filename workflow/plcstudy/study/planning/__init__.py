"""From a configuration to its cells and the files that they need."""
