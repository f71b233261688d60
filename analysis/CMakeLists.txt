tvnet_library(analysis tvnet_model)
target_link_libraries(tvnet_analysis PRIVATE Boost::headers)
target_link_libraries(tvnet_analysis PRIVATE hwy::hwy_contrib)
if(CMAKE_BUILD_TYPE STREQUAL "Dev")
  # Unoptimised, a fit's diagnostics would take far longer than its sampling.
  file(GLOB diagnostics diagnostics/*.cpp)
  set_source_files_properties(${diagnostics} PROPERTIES COMPILE_OPTIONS -O2)
endif()
include(pages/embed.cmake)
