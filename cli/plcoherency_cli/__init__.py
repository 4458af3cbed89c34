"""The command and its file reader. The library never imports this package."""
