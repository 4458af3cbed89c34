"""What a job depends on, where it runs, and how it writes its files."""
