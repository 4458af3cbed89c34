"""The quartiles of each cell's estimates, which a few wild fits cannot move."""

import pandas as pd

estimates = pd.read_csv(snakemake.input[0])
cell = list(estimates.columns[: estimates.columns.get_loc("truth") + 1])
estimand = snakemake.config["studies"][snakemake.wildcards.study].get("estimand", "h_rho")
quartiles = estimates.groupby(cell, dropna=False, sort=False)[estimand].describe()
quartiles[["25%", "50%", "75%"]].to_csv(snakemake.output[0])
