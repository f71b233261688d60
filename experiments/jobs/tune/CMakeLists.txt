tvnet_library(tune tvnet_folders)
