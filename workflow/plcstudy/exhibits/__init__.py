"""Tables and figures, and the names and symbols that they share."""
