find_package(Iconv REQUIRED)
find_package(ZLIB REQUIRED)

tvnet_library(dataset tvnet_checks tvnet_files Iconv::Iconv)
target_link_libraries(tvnet_dataset PRIVATE tvnet_utfcpp ZLIB::ZLIB)
