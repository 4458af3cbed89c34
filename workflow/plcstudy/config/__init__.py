"""From the configuration to typed cells, and the files that they lead to."""
