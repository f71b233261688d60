find_package(nlohmann_json 3.10 REQUIRED)

tvnet_library(files tvnet_model nlohmann_json::nlohmann_json)
target_compile_definitions(tvnet_files PRIVATE TVNET_VERSION="${PROJECT_VERSION}")
