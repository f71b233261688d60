# Finds the libraries that several folders need. PCG and d3 are fetched if the machine lacks them.

# conda's compilers have their own C library, so the system's headers and libraries must not mix in. A recipe's
# build sees to that itself, by a root path.
string(FIND "${CMAKE_CXX_COMPILER}" "$ENV{CONDA_PREFIX}/" place)
if(PROJECT_IS_TOP_LEVEL AND NOT "$ENV{CONDA_PREFIX}" STREQUAL "" AND place EQUAL 0 AND NOT CMAKE_FIND_ROOT_PATH)
  set(CMAKE_IGNORE_PREFIX_PATH "/;/usr;/usr/local" CACHE STRING "Where not to look for libraries")
  list(APPEND CMAKE_PREFIX_PATH "$ENV{CONDA_PREFIX}")
endif()

find_package(Eigen3 3.4...<6 QUIET NO_MODULE)
if(NOT Eigen3_FOUND)
  # Eigen 3 takes only a range within its own major version.
  find_package(Eigen3 3.4 REQUIRED NO_MODULE)
endif()
find_package(fmt 9 REQUIRED)
find_package(hwy 1.0 REQUIRED)
# conda-forge's headers of Boost come without its CMake package.
if(NOT TARGET Boost::headers)
  find_path(Boost_INCLUDE_DIR boost/math/distributions.hpp REQUIRED)
  add_library(Boost::headers INTERFACE IMPORTED)
  target_include_directories(Boost::headers INTERFACE ${Boost_INCLUDE_DIR})
endif()

# Unpacks ARCHIVE, with its licence, into FOLDER. The archive comes from the folder that the variable TVNET_ARCHIVES
# names, or else from SOURCE, which is a URL or an npm package.
function(tvnet_unpack archive sha256 source folder)
  set(file ${folder}/${archive})
  file(MAKE_DIRECTORY ${folder})
  if(EXISTS "$ENV{TVNET_ARCHIVES}/${archive}")
    set(file "$ENV{TVNET_ARCHIVES}/${archive}")
  elseif(source MATCHES "^https:")
    message(STATUS "Fetching ${source}")
    file(DOWNLOAD ${source} ${file} TLS_VERIFY ON INACTIVITY_TIMEOUT 30 STATUS outcome)
  else()
    message(STATUS "Fetching ${source} with npm")
    execute_process(COMMAND npm pack --silent ${source} WORKING_DIRECTORY ${folder} TIMEOUT 120 OUTPUT_QUIET
      RESULT_VARIABLE outcome)
  endif()
  if(DEFINED outcome AND NOT outcome MATCHES "^0")
    message(FATAL_ERROR "Cannot fetch ${source} (${outcome}). On a machine without a network, put ${archive} in a "
      "folder, and name that in the variable TVNET_ARCHIVES. See docs/reference/install.md.")
  endif()
  file(SHA256 ${file} found)
  if(NOT found STREQUAL sha256)
    message(FATAL_ERROR "${file} is not the archive of ${source}: its SHA-256 is ${found}, and should be ${sha256}.")
  endif()
  file(ARCHIVE_EXTRACT INPUT ${file} DESTINATION ${folder})
endfunction()

set(fetched ${PROJECT_BINARY_DIR}/fetched)
find_path(PCG_INCLUDE_DIR pcg_random.hpp)
if(NOT EXISTS ${PCG_INCLUDE_DIR}/pcg_random.hpp)
  tvnet_unpack(pcg-cpp-0.98.1.tar.gz 25bb22f076e8c346fa28c2267ae3564b12122f1f4ab2d2a08ad8909dcd6319fd
    https://github.com/imneme/pcg-cpp/archive/refs/tags/v0.98.1.tar.gz ${fetched}/pcg)
  set(PCG_INCLUDE_DIR ${fetched}/pcg/pcg-cpp-0.98.1/include CACHE PATH "The folder of pcg_random.hpp" FORCE)
endif()

# Inside another project only the library is built, which has no pages and reads no text.
if(NOT PROJECT_IS_TOP_LEVEL)
  return()
endif()

# utfcpp is only headers, and each distribution has its own name for its CMake package.
find_path(UTFCPP_INCLUDE_DIR utf8.h PATH_SUFFIXES utf8cpp REQUIRED)
add_library(tvnet_utfcpp INTERFACE)
target_include_directories(tvnet_utfcpp SYSTEM INTERFACE ${UTFCPP_INCLUDE_DIR})

# The pages handle events as d3 5 does. Version 6 changed that.
if(NOT CMAKE_IGNORE_PREFIX_PATH)
  find_file(TVNET_D3 d3.min.js PATHS /usr/share/nodejs/d3/dist /usr/lib/node_modules/d3/dist)
endif()
if(EXISTS "${TVNET_D3}")
  file(STRINGS ${TVNET_D3} d3_fits LIMIT_INPUT 100 REGEX "d3js.org v5\\.")
endif()
if(NOT d3_fits)
  tvnet_unpack(d3-5.16.0.tgz 2e46da2089b9483a01f4cea7d27d62d463a31348ddd3c309a9a5dc2cb4568cfa d3@5.16.0 ${fetched}/d3)
  set(TVNET_D3 ${fetched}/d3/package/dist/d3.min.js CACHE FILEPATH "The bundle of d3, version 5" FORCE)
endif()
