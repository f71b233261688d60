tvnet_library(analysis tvnet_model)
target_link_libraries(tvnet_analysis PRIVATE Boost::headers)
if(CMAKE_BUILD_TYPE STREQUAL "Dev")
  # Unoptimised, a fit's diagnostics would take far longer than its sampling.
  file(GLOB diagnostics diagnostics/*.cpp network/modules.cpp network/leiden.cpp network/cell_sample.cpp)
  set_source_files_properties(${diagnostics} PROPERTIES COMPILE_OPTIONS -O2)
endif()
