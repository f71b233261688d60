tvnet_suite(api tvnet::tvnet)

add_executable(library_fit program/library_fit.cpp)
tvnet_configure(library_fit)
target_link_libraries(library_fit PRIVATE tvnet::tvnet)
set_target_properties(library_fit PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/tests)
