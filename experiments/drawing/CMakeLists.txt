tvnet_library(drawing tvnet_analysis tvnet_io)
