tvnet_library(memory tvnet_jobs)
set_target_properties(tvnet_memory PROPERTIES EXCLUDE_FROM_ALL ON)

# Links a binding's module, and writes it to FOLDER as NAME. It hides the core from the interpreter's other modules.
function(tvnet_binding target name folder)
  tvnet_configure(${target})
  set_target_properties(${target} PROPERTIES
    PREFIX "" OUTPUT_NAME ${name} LIBRARY_OUTPUT_DIRECTORY ${folder} CXX_VISIBILITY_PRESET hidden)
  target_link_libraries(${target} PRIVATE tvnet_memory)
  # Each package carries the program.
  add_dependencies(${target} tvnet)
  include(CheckLinkerFlag)
  check_linker_flag(CXX LINKER:--exclude-libs,ALL TVNET_LINKER_EXCLUDES_LIBS)
  if(TVNET_LINKER_EXCLUDES_LIBS)
    target_link_options(${target} PRIVATE LINKER:--exclude-libs,ALL)
  endif()
endfunction()
