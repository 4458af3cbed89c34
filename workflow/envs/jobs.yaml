# For --sdm conda, with the versions of requirements.lock. Snakemake builds it from a copy in another
# folder, so it cannot name that file or install our code; jobs take that from where Snakemake does.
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
      - llvmlite==0.50.0
      - arch==9.0.0
      - ftfy==6.3.1
      - lazy-loader==0.6
      - jsonschema==4.26.0
      - openpyxl==3.1.5
      - tqdm==4.70.2
      - typst==0.15.2
