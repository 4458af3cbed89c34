"""From a configuration to checked cells and the files that they need."""
