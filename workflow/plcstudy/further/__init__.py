"""What we add to the paper: theory, further checks, and our article."""
