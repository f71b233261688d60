# `--variant python=3.12` builds for another Python.
python: ["3.14"]
c_stdlib: [sysroot]
c_stdlib_version: ["2.28"]
c_compiler_version: ["15"]
cxx_compiler_version: ["15"]
