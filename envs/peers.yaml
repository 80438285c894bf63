# The environment of the comparison's peers, for conda users.
channels:
  - conda-forge
  - nodefaults
dependencies:
  - python =3.11
  - pip
  - pip:
      - --requirement peers.txt
      - snakemake==9.27.2
