find_package(nlohmann_json 3.10 REQUIRED)
find_package(utf8cpp REQUIRED)

tvnet_library(report tvnet_analysis nlohmann_json::nlohmann_json)
target_link_libraries(tvnet_report PRIVATE utf8cpp)
include(embed.cmake)
