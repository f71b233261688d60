find_package(CLI11 2.1 REQUIRED)

file(GLOB sources CONFIGURE_DEPENDS *.cpp)
add_executable(tvnet ${sources})
tvnet_configure(tvnet)
set_target_properties(tvnet PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
set_source_files_properties(main.cpp PROPERTIES COMPILE_DEFINITIONS TVNET_VERSION="${PROJECT_VERSION}")
target_link_libraries(tvnet PRIVATE CLI11::CLI11 tvnet_folders tvnet_tune tvnet_validate)
