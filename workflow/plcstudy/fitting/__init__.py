"""Draw series and fit them. Nothing here imports pandas, which would slow every job."""
