find_package(HDF5 1.10 REQUIRED COMPONENTS C)
find_package(liblzf REQUIRED)
find_package(ZLIB REQUIRED)

tvnet_library(io tvnet_dataset)
target_link_libraries(tvnet_io PRIVATE HDF5::HDF5 liblzf::liblzf tvnet_utfcpp ZLIB::ZLIB)
