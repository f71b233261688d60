if(NOT TVNET_BUILD_FUZZERS)
  return()
endif()

set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS seed)
execute_process(COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/seed ${CMAKE_CURRENT_BINARY_DIR} COMMAND_ERROR_IS_FATAL ANY)

# Each NAME_fuzzer.cpp is a program. Its test runs the seeds and a few mutations of them; `run` fuzzes in earnest.
file(GLOB sources CONFIGURE_DEPENDS *_fuzzer.cpp)
foreach(source IN LISTS sources)
  get_filename_component(fuzzer ${source} NAME_WE)
  string(REPLACE _fuzzer -corpus corpus ${fuzzer})
  add_executable(${fuzzer} ${source})
  tvnet_configure(${fuzzer})
  target_compile_options(${fuzzer} PRIVATE -fsanitize=fuzzer)
  target_link_options(${fuzzer} PRIVATE -fsanitize=fuzzer)
  target_link_libraries(${fuzzer} PRIVATE tvnet_io)
  add_dependencies(unit_tests ${fuzzer})
  add_test(NAME ${fuzzer} COMMAND ${fuzzer} ${corpus} -runs=500 -seed=1 -max_len=1024)
  set_tests_properties(${fuzzer} PROPERTIES LABELS unit)
endforeach()

find_package(HDF5 1.10 REQUIRED COMPONENTS C)
target_link_libraries(hdf5_fuzzer PRIVATE HDF5::HDF5)
