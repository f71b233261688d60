tvnet_library(sim tvnet_model)
target_link_libraries(tvnet_sim PRIVATE Boost::headers)
# Unoptimised matrix code is too slow for the statistical tests.
target_compile_options(tvnet_sim PRIVATE $<$<CONFIG:Dev>:-O2>)
