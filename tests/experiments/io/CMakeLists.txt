find_package(HDF5 1.10 REQUIRED COMPONENTS C)
find_package(liblzf REQUIRED)
find_package(ZLIB REQUIRED)

tvnet_suite(io tvnet_io HDF5::HDF5 liblzf::liblzf ZLIB::ZLIB)
