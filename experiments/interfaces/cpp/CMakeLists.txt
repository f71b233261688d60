# A shared library that hides all but the installed header, so that its users need none of our dependencies.
file(GLOB sources CONFIGURE_DEPENDS *.cpp)
add_library(tvnet_api SHARED ${sources})
add_library(tvnet::tvnet ALIAS tvnet_api)
tvnet_configure(tvnet_api)
target_link_libraries(tvnet_api PRIVATE tvnet_sim tvnet_fit_records)
include(CheckLinkerFlag)
check_linker_flag(CXX LINKER:--exclude-libs,ALL TVNET_LINKER_EXCLUDES_LIBS)
if(TVNET_LINKER_EXCLUDES_LIBS)
  target_link_options(tvnet_api PRIVATE LINKER:--exclude-libs,ALL)
endif()
target_compile_definitions(tvnet_api PRIVATE TVNET_VERSION="${PROJECT_VERSION}")
set_target_properties(tvnet_api PROPERTIES
  OUTPUT_NAME tvnet
  EXPORT_NAME tvnet
  VERSION 1.${PROJECT_VERSION}
  SOVERSION 1
  CXX_VISIBILITY_PRESET hidden
  VISIBILITY_INLINES_HIDDEN ON
  INTERFACE_COMPILE_FEATURES cxx_std_17
  INTERFACE_INCLUDE_DIRECTORIES $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/include>)
