# The conda route. Conda gives Python, and pip the very builds that `make` installs: NumPy promises
# a seed the same random numbers only within one build. A test keeps this in step with the lock.
name: plcoherency
channels:
  - conda-forge
  - nodefaults
dependencies:
  - python=3.11
  - pip
  - pip:
      - numpy==2.4.6
      - scipy==1.17.1
      - snakemake==9.27.2
      - matplotlib==3.11.2
      - pandas==3.1.2
      - jupyter==1.1.1
      - numba==0.68.1
      - -r requirements.lock
      - -e .
