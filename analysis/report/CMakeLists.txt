find_package(nlohmann_json 3.10 REQUIRED)

tvnet_library(report tvnet_analysis nlohmann_json::nlohmann_json)
target_link_libraries(tvnet_report PRIVATE tvnet_utfcpp)
include(embed.cmake)
