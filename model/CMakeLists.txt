find_package(Threads REQUIRED)

tvnet_library(model Eigen3::Eigen fmt::fmt Threads::Threads)
target_include_directories(tvnet_model SYSTEM PUBLIC $<BUILD_INTERFACE:${PCG_INCLUDE_DIR}>)
target_link_libraries(tvnet_model PRIVATE hwy::hwy Boost::headers)
# Unoptimised vector code is too slow for the statistical tests.
target_compile_options(tvnet_model PRIVATE $<$<CONFIG:Dev>:-O2> $<$<CONFIG:Sanitize>:-O1>)

# The kernels keep arrays of vectors, which needs a vector length that is known at compile time.
if(hwy_VERSION VERSION_LESS 1.0.4)
  target_compile_definitions(tvnet_model PUBLIC
    "HWY_DISABLED_TARGETS=(HWY_SSSE3|HWY_SVE|HWY_SVE2|HWY_SVE_256|HWY_SVE2_128|HWY_RVV)")
else()
  # Later versions keep adding targets, and drop the portable one in favour of SSE2 or NEON. So name those of
  # kernels/instruction_set.cpp, and ask for each.
  target_compile_definitions(tvnet_model PUBLIC HWY_COMPILE_ALL_ATTAINABLE
    "HWY_DISABLED_TARGETS=(~(HWY_AVX3|HWY_AVX2|HWY_SSE4|HWY_NEON|HWY_NEON_WITHOUT_AES|HWY_EMU128|HWY_SCALAR))")
endif()
# Highway includes these files once per instruction set, so each is a translation unit of its own.
file(GLOB_RECURSE kernel_sources *kernel.cpp *kernels.cpp)
set_source_files_properties(${kernel_sources} PROPERTIES
  SKIP_UNITY_BUILD_INCLUSION ON
  COMPILE_OPTIONS "$<$<CONFIG:Release,Dev>:-O3>;$<$<CXX_COMPILER_ID:GNU>:-fschedule-insns;-fsched-pressure>")
# tests/experiments/jobs/validate links faulty copies in place of these, which needs an object for each.
set_source_files_properties(priors/laplace.cpp sampler/chain.cpp methods/switching/path_filter.cpp
  methods/switching/chain.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
