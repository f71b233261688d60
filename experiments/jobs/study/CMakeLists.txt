tvnet_library(study tvnet_config tvnet_runner tvnet_store tvnet_drawing)
target_link_libraries(tvnet_study PRIVATE Boost::headers)
