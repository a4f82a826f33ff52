# Everything that is needed to build anisopol and to run all its tests, from conda-forge:
#
#     conda env create --file environment.yml
name: anisopol
channels:
  - conda-forge
  - nodefaults
dependencies:
  # To build.
  - c-compiler
  - cxx-compiler
  - cmake >=3.22
  - ninja
  - pkg-config
  - git
  - python >=3.11
  - pip
  - pybind11 >=2.12
  - scikit-build-core >=0.10
  # The libraries.
  - ceres-solver >=2.1
  - eigen >=3.4
  - fmt
  - geographiclib-cpp
  - libarchive >=3.4
  - libboost-devel >=1.74
  - libiconv
  - nlohmann_json
  - openssl
  - pugixml
  - spdlog >=1.14
  - tbb-devel
  - tomlplusplus
  - vega-cli >=6  # It brings Node.js, which `anisopol figures` needs.
  # To use the Python package. Only the first two are required.
  - numpy
  - pandas
  - arviz
  - matplotlib-base
  - obspy
  - xarray
  # To test.
  - catch2
  - ipykernel
  - mypy
  - nbclient
  - nbformat
  - pandas-stubs
  - pytest
  - ruff
