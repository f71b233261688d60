tvnet_suite(model tvnet_model)
target_sources(model_tests PRIVATE ../support/dense_sampler.cpp)
target_compile_options(model_tests PRIVATE $<$<CONFIG:Dev,Sanitize>:-O1>)
