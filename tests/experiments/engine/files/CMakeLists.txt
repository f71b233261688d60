tvnet_suite(files tvnet_files)
