# What it takes to build tvnet and its Python package from a checkout, without root:
#   conda env create -f environment.yml && conda activate tvnet
name: tvnet
channels:
  - conda-forge
  - nodefaults
dependencies:
  - c-compiler
  - cxx-compiler
  - cmake >=3.23
  - git
  - make
  - ninja
  - nodejs  # npm brings d3
  - cli11
  - eigen
  - fmt
  - hdf5
  - libboost-headers
  - libhwy
  - libiconv
  - liblzf
  - libsqlite
  - nlohmann_json
  - tomlplusplus
  - utfcpp
  - zlib
  - gnuplot
  - python >=3.11
  - pip
  - pybind11
  - numpy
  - pandas
  - scipy
