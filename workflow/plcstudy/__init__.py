"""The Monte Carlo study around the library: plain functions for the workflow to call."""

from plcstudy.runtime.environment import distrust_compiled_code

distrust_compiled_code()  # here, to come before every other import
