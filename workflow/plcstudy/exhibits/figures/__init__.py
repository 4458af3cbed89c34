"""The figure of any study, and the style that all figures share."""
