# Builds r/tvnet.so in the build folder. Among the rest of the tree it is optional.
find_program(TVNET_R R)
if(TVNET_R)
  execute_process(COMMAND ${TVNET_R} --no-echo
    -e "cat(R.home('include'), system.file('include', package = 'cpp11', mustWork = TRUE), sep = ';')"
    OUTPUT_VARIABLE includes ERROR_QUIET)
endif()
if(NOT includes AND TVNET_BINDING)
  message(FATAL_ERROR "The R package needs R and its package cpp11")
elseif(NOT includes)
  return()
endif()

add_library(tvnet_r MODULE EXCLUDE_FROM_ALL binding.cpp)
tvnet_binding(tvnet_r tvnet ${PROJECT_BINARY_DIR}/r)
target_include_directories(tvnet_r SYSTEM PRIVATE ${includes})
