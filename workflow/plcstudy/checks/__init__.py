"""What is refused before any job: entries, trial fits and exhibits."""
