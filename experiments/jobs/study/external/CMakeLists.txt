tvnet_library(external tvnet_jobs tvnet_io)

# The program carries the workers' scripts.
foreach(language IN ITEMS py R)
  set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS workers/worker.${language})
  file(READ workers/worker.${language} script_${language})
endforeach()
file(CONFIGURE OUTPUT worker_scripts.cpp @ONLY CONTENT [[
#include "experiments/jobs/study/external/worker_pool.hpp"
const std::string_view tvnet::python_worker_script = R"script(@script_py@)script";
const std::string_view tvnet::r_worker_script = R"script(@script_R@)script";
]])
target_sources(tvnet_external PRIVATE ${CMAKE_CURRENT_BINARY_DIR}/worker_scripts.cpp)
