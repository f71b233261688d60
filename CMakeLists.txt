cmake_minimum_required(VERSION 3.22)
project(tvnet VERSION 0.1.0 DESCRIPTION "Time-varying network inference with two-way sparsity" LANGUAGES C CXX)

option(TVNET_BUILD_TESTS "Build the tests" OFF)
option(TVNET_BUILD_BENCHMARKS "Build the benchmarks" OFF)
option(TVNET_BUILD_FUZZERS "Build the fuzzers, which needs clang" OFF)
option(TVNET_CORE_ONLY "Build only the library and what validates its samplers, which need no HDF5" OFF)
option(TVNET_BUILD_BINDINGS "Offer the targets tvnet_python and tvnet_r, where what they need is found" OFF)
set(TVNET_BINDING "" CACHE PATH "Build the program and the binding in this folder, as its package does")
option(TVNET_WARNINGS_AS_ERRORS "Fail the build on a compiler warning" OFF)

if(PROJECT_IS_TOP_LEVEL AND NOT CMAKE_BUILD_TYPE)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
endif()

include(dependencies.cmake)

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

# Sets RESULT to the folders with a CMakeLists.txt, in and below the given ones, but for the calling folder.
function(tvnet_folders_in result)
  list(TRANSFORM ARGN APPEND /CMakeLists.txt)
  file(GLOB_RECURSE lists RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} CONFIGURE_DEPENDS ${ARGN})
  list(REMOVE_ITEM lists CMakeLists.txt)
  list(TRANSFORM lists REPLACE /CMakeLists.txt "")
  set(${result} ${lists} PARENT_SCOPE)
endfunction()

# Makes the static library tvnet_NAME from the .cpp files in and below the calling folder, but for those of
# subfolders that have a CMakeLists.txt of their own.
function(tvnet_library name)
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp)
  tvnet_folders_in(folders .)
  foreach(folder IN LISTS folders)
    file(GLOB_RECURSE theirs ${CMAKE_CURRENT_SOURCE_DIR}/${folder}/*.cpp)
    list(REMOVE_ITEM sources ${theirs})
  endforeach()
  add_library(tvnet_${name} STATIC ${sources})
  tvnet_configure(tvnet_${name})
  target_link_libraries(tvnet_${name} PUBLIC ${ARGN})
endfunction()

# The core, which needs no HDF5, SQLite or TOML. The C++ library links its first part, and the bindings all of it.
set(TVNET_LIBRARY_CORE model sim analysis analysis/checks experiments/engine/records experiments/jobs/fit/records)
set(TVNET_PACKAGE_CORE analysis/report experiments/engine/files experiments/io experiments/jobs
  experiments/interfaces/memory)

set(folders ${TVNET_LIBRARY_CORE})
if(PROJECT_IS_TOP_LEVEL AND TVNET_CORE_ONLY)
  tvnet_folders_in(engine experiments/engine)
  list(APPEND folders ${engine} analysis/report experiments/jobs/validate experiments/interfaces/cpp)
elseif(PROJECT_IS_TOP_LEVEL)
  tvnet_folders_in(others analysis experiments/engine experiments/io experiments/jobs)
  list(APPEND folders ${TVNET_PACKAGE_CORE} ${others} experiments/interfaces/cli)
  if(NOT TVNET_BINDING)
    list(APPEND folders experiments/interfaces/cpp)
  endif()
  if(TVNET_BUILD_BINDINGS)
    list(APPEND folders experiments/interfaces/python experiments/interfaces/r/src)
  endif()
else()
  # Inside another project, such as through FetchContent, only the library tvnet::tvnet is wanted.
  if(NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
    add_compile_options(-O2 -DNDEBUG)
  endif()
  list(APPEND folders experiments/interfaces/cpp)
endif()
list(REMOVE_DUPLICATES folders)
foreach(folder IN LISTS folders)
  add_subdirectory(${folder})
endforeach()
# No run spends its time in these, and -O1 compiles them in three quarters of the time.
foreach(name IN ITEMS "" _config _drawing _external _folders _illustrations _memory _report _runner _store _study _tune _validate)
  if(TARGET tvnet${name} AND PROJECT_IS_TOP_LEVEL)
    target_compile_options(tvnet${name} PRIVATE $<$<CONFIG:Release>:-O1>)
  endif()
endforeach()
if(TVNET_BINDING)
  add_subdirectory(${TVNET_BINDING} binding)
elseif(PROJECT_IS_TOP_LEVEL AND NOT TVNET_CORE_ONLY)
  include(experiments/interfaces/install.cmake)
endif()

if(TVNET_BUILD_TESTS)
  enable_testing()
  add_subdirectory(tests)
endif()
