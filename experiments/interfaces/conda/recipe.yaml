# The conda package: the program, the Python package, and the shipped studies. In a checkout:
#   rattler-build build --recipe experiments/interfaces/conda --channel conda-forge --output-dir dist/conda
package:
  name: tvnet
  version: 0.1.0

source:
  path: ../../..

build:
  script:
    content: python -m pip install --no-deps --no-build-isolation --no-index --verbose .
    env:
      TVNET_ARCHIVES: ${{ env.get("TVNET_ARCHIVES", default="") }}
  python:
    entry_points:
      - tvnet = tvnet_command:main

requirements:
  build:
    - ${{ compiler("c") }}
    - ${{ compiler("cxx") }}
    - ${{ stdlib("c") }}
    - cmake >=3.23
    - ninja
    - nodejs
  host:
    - cli11
    - eigen
    - fmt
    - hdf5 * nompi*
    - libboost-headers
    - libhwy
    - libiconv
    - liblzf
    - libsqlite
    - nlohmann_json
    - tomlplusplus
    - utfcpp
    - zlib
    - python
    - pip
    - pybind11
  run:
    - gnuplot
    - liblzf
    - python
    - numpy >=1.23
    - pandas >=1.5
    - scipy >=1.9

tests:
  - script:
      - python -c "import tvnet; print(tvnet.generate().truth)"
      - tvnet init && tvnet run study.toml --repetitions 2 --out results

about:
  summary: Gene networks that change over time, with a false discovery rate
  license: MIT
  license_file: LICENSE
