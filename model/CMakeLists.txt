tvnet_library(model Eigen3::Eigen fmt::fmt)
target_include_directories(tvnet_model SYSTEM PUBLIC $<BUILD_INTERFACE:${PCG_INCLUDE_DIR}>)
target_link_libraries(tvnet_model PRIVATE hwy::hwy Boost::headers)
# Unoptimised vector code is too slow for the statistical tests.
target_compile_options(tvnet_model PRIVATE $<$<CONFIG:Dev>:-O2>)
