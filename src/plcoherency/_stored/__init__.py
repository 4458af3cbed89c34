"""Reading what the workflow stored."""
