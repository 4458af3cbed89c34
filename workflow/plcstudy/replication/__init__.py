"""The paper: what it ran, its figure, and the verdict on its tables and its prose."""
