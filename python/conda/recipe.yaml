# Builds a conda package of the program and the Python package, from this checkout:
#
#     rattler-build build --recipe python/conda --channel conda-forge --output-dir ~/packages
context:
  version: 0.1.0

package:
  name: anisopol
  version: ${{ version }}

source:
  path: ../..

build:
  number: 0
  script: CMAKE_GENERATOR=Ninja python -m pip install . --verbose --no-deps --no-build-isolation

requirements:
  build:
    - ${{ compiler("c") }}
    - ${{ compiler("cxx") }}
    - cmake >=3.22
    - ninja
    - pkg-config
  host:
    - python
    - pip
    - pybind11 >=2.12
    - scikit-build-core >=0.10
    - ceres-solver >=2.1
    - eigen >=3.4
    - fmt
    - geographiclib-cpp
    - glog
    - libarchive >=3.4
    - libboost-devel >=1.74
    - libiconv
    - nlohmann_json
    - openssl
    - pugixml
    - spdlog >=1.14
    - tbb-devel
    - tomlplusplus
    - vega-cli >=6
  run:
    - python
    - numpy >=1.24
    - pandas >=1.5
  run_constraints:
    - matplotlib-base >=3.6
    - obspy >=1.4
    - xarray >=2023.1

tests:
  - python:
      imports:
        - anisopol
  - script:
      - anisopol forward prem --periods 50 --observables rayleigh_hv
      - python -c "import anisopol; assert 0.5 < anisopol.arrays.forward('ak135', 50, 'rayleigh_hv') < 1"

about:
  summary: Elastic anisotropy beneath a seismic station from surface-wave polarization and velocity
  # Vega, which draws the reports, is embedded in the binaries.
  license: MIT AND BSD-3-Clause
  license_file: LICENSE
