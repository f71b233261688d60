find_package(HDF5 1.10 REQUIRED COMPONENTS C)
find_package(liblzf REQUIRED)

tvnet_library(input tvnet_dataset)
target_link_libraries(tvnet_input PRIVATE HDF5::HDF5 liblzf::liblzf utf8cpp ZLIB::ZLIB)
