# The workflow's environment for conda users. The workflow takes cyclemod itself from src/.
channels:
  - conda-forge
dependencies:
  - python =3.12
  - charset-normalizer =3
  - defusedxml =0.7
  - filelock >=3.30
  - ipykernel =7.4
  - jinja2 =3.1
  - jsonschema =4
  - matplotlib-base =3.11
  - nbconvert-core =7.17
  - networkx =3.7
  - numba =0.68
  - numpy =2.5
  - openpyxl =3.1
  - pandas =3.0
  - pyarrow =25.0
  - pyyaml =6
  - rich =15.0
  - scikit-learn =1.9
  - scipy =1.18
  - threadpoolctl =3.7
  - typer =0.27
  - pip
  - pip:
      - snakemake==9.27.2
