cores: all
rerun-incomplete: true
# The default solver takes longer to choose among hundreds of short jobs than they take to run.
scheduler: greedy
