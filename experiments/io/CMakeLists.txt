find_package(utf8cpp REQUIRED)
find_package(ZLIB REQUIRED)

tvnet_library(dataset tvnet_model tvnet_files)
target_link_libraries(tvnet_dataset PRIVATE utf8cpp ZLIB::ZLIB)
