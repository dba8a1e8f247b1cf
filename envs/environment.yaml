# For clusters whose Python is too old or too new. From the project's root:
#   conda env create --file envs/environment.yaml && conda activate cardiodyn
name: cardiodyn
channels:
  - conda-forge
  - nodefaults
dependencies:
  - python=3.11
  - pip
  - pip:
      - --requirement requirements.txt
      - --editable ..
