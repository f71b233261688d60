tvnet_library(drawing tvnet_report tvnet_files)
