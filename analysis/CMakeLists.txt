tvnet_library(analysis tvnet_model)
target_link_libraries(tvnet_analysis PRIVATE Boost::headers)
