find_package(doctest 2.4 REQUIRED)
find_library(RAPIDCHECK_LIBRARY rapidcheck REQUIRED)

add_library(tvnet_test_main STATIC support/main.cpp)
tvnet_configure(tvnet_test_main)
target_link_libraries(tvnet_test_main PUBLIC doctest::doctest ${RAPIDCHECK_LIBRARY})
target_compile_definitions(tvnet_test_main PUBLIC DOCTEST_CONFIG_SUPER_FAST_ASSERTS)

add_custom_target(unit_tests)

# Makes the doctest suite NAME_tests from the .cpp files in the calling folder. Suites run in tests/.
function(tvnet_suite name)
  file(GLOB sources CONFIGURE_DEPENDS *.cpp)
  add_executable(${name}_tests ${sources})
  tvnet_configure(${name}_tests)
  target_compile_options(${name}_tests PRIVATE $<$<CONFIG:Release>:-O1>)
  set_target_properties(${name}_tests PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/tests)
  target_link_libraries(${name}_tests PRIVATE tvnet_test_main ${ARGN})
  add_dependencies(unit_tests ${name}_tests)
  add_test(NAME ${name} COMMAND ${name}_tests WORKING_DIRECTORY ${PROJECT_SOURCE_DIR}/tests)
  set_tests_properties(${name} PROPERTIES LABELS unit ENVIRONMENT "RC_PARAMS=seed=1")
endfunction()

# The suites mirror the tree.
if(TVNET_CORE_ONLY)
  tvnet_folders_in(folders model sim analysis experiments/jobs/validate experiments/interfaces/cpp)
else()
  tvnet_folders_in(folders .)
  list(FILTER folders EXCLUDE REGEX "^packaging/")
endif()
foreach(folder IN LISTS folders)
  add_subdirectory(${folder})
endforeach()
