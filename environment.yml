name: mse-rel
channels:
  - conda-forge
dependencies:
  - python>=3.11
  - pip
  - pip:
      # The dependencies are those of pyproject.toml, at the versions of constraints.txt.
      - --constraint constraints.txt
      - --editable .[lab]
