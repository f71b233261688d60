find_package(tomlplusplus 3.3 REQUIRED)
find_package(nlohmann_json 3.10 REQUIRED)

tvnet_library(config tvnet_sim tvnet_analysis tvnet_files tvnet_io tvnet_external tvnet_illustrations)
target_link_libraries(tvnet_config PRIVATE tomlplusplus::tomlplusplus)
