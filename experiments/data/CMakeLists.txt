find_package(HDF5 1.10 REQUIRED COMPONENTS C)
find_package(liblzf REQUIRED)
find_package(ZLIB REQUIRED)

tvnet_library(data tvnet_model tvnet_io)
target_link_libraries(tvnet_data PRIVATE HDF5::HDF5 liblzf::liblzf ZLIB::ZLIB)
