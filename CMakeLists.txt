cmake_minimum_required(VERSION 3.22)
project(tvnet VERSION 0.1.0 DESCRIPTION "Time-varying network inference with two-way sparsity" LANGUAGES C CXX)

option(TVNET_BUILD_TESTS "Build the tests" OFF)
option(TVNET_BUILD_BENCHMARKS "Build the benchmarks" OFF)
option(TVNET_BUILD_FUZZERS "Build the fuzzers, which needs clang" OFF)
option(TVNET_CORE_ONLY "Build only the library and what validates its samplers, which need no HDF5" OFF)
option(TVNET_BUILD_BINDINGS "Offer the targets tvnet_python and tvnet_r, where what they need is found" OFF)
set(TVNET_BINDING "" CACHE PATH "Build only the binding in this folder, as its package does; it needs no HDF5 or SQLite")
option(TVNET_WARNINGS_AS_ERRORS "Fail the build on a compiler warning" OFF)

if(PROJECT_IS_TOP_LEVEL AND NOT CMAKE_BUILD_TYPE)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
endif()

find_package(Eigen3 3.4 REQUIRED NO_MODULE)
find_package(Boost 1.74 REQUIRED)
find_package(fmt 9 REQUIRED)
find_package(hwy 1.0 REQUIRED)
find_path(PCG_INCLUDE_DIR pcg_random.hpp REQUIRED)

# Gives a target the language level, include root and warnings that the whole tree is built with.
function(tvnet_configure target)
  target_compile_features(${target} PUBLIC cxx_std_20)
  set_target_properties(${target} PROPERTIES CXX_EXTENSIONS OFF POSITION_INDEPENDENT_CODE ON)
  target_include_directories(${target} PUBLIC $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}>)
  target_compile_options(${target} PRIVATE
    -Wall -Wextra -Wpedantic -Wshadow -Wconversion -Wno-sign-conversion -Wold-style-cast -Wnon-virtual-dtor
    -Woverloaded-virtual -Wimplicit-fallthrough -fno-math-errno -fno-semantic-interposition
    $<$<BOOL:${TVNET_WARNINGS_AS_ERRORS}>:-Werror>)
endfunction()

# Makes the static library tvnet_NAME from the .cpp files in and below the calling folder, but for those of
# subfolders that have a CMakeLists.txt of their own.
function(tvnet_library name)
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp)
  file(GLOB lists RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} CONFIGURE_DEPENDS */CMakeLists.txt)
  foreach(list IN LISTS lists)
    get_filename_component(folder ${list} DIRECTORY)
    file(GLOB_RECURSE theirs ${folder}/*.cpp)
    list(REMOVE_ITEM sources ${theirs})
  endforeach()
  add_library(tvnet_${name} STATIC ${sources})
  tvnet_configure(tvnet_${name})
  target_link_libraries(tvnet_${name} PUBLIC ${ARGN})
endfunction()

# Adds each subfolder of the calling folder that has a CMakeLists.txt.
function(tvnet_subfolders)
  file(GLOB lists CONFIGURE_DEPENDS */CMakeLists.txt)
  foreach(list IN LISTS lists)
    get_filename_component(folder ${list} DIRECTORY)
    if(NOT folder MATCHES "/(build|tests)$")
      add_subdirectory(${folder})
    endif()
  endforeach()
endfunction()

if(TVNET_BINDING)
  foreach(folder IN ITEMS model sim analysis experiments/engine/files experiments/input experiments/fit/steps
      experiments/interfaces/memory)
    add_subdirectory(${folder})
  endforeach()
  add_subdirectory(${TVNET_BINDING} binding)
elseif(PROJECT_IS_TOP_LEVEL AND TVNET_CORE_ONLY)
  foreach(folder IN ITEMS model sim analysis experiments/engine experiments/validate experiments/interfaces/cpp)
    add_subdirectory(${folder})
  endforeach()
elseif(PROJECT_IS_TOP_LEVEL)
  tvnet_subfolders()
  include(experiments/interfaces/install.cmake)
else()
  # Inside another project, such as through FetchContent, only the library tvnet::tvnet is wanted.
  if(NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
    add_compile_options(-O2 -DNDEBUG)
  endif()
  foreach(folder IN ITEMS model sim analysis experiments/interfaces/cpp)
    add_subdirectory(${folder})
  endforeach()
endif()

if(TVNET_BUILD_TESTS)
  enable_testing()
  add_subdirectory(tests)
endif()
