"""Estimators of power-law coherency, H_rho = H_xy - (H_x + H_y) / 2, after Kristoufek (2017)."""

import lazy_loader

__version__ = "0.3.0"

# Each name of `__init__.pyi` loads on first use, so a job that only simulates imports no numba.
__getattr__, __dir__, __all__ = lazy_loader.attach_stub(__name__, __file__)
