"""What every method uses: the checked pair and settings, `Fit`, its plots, and the registry."""
