tvnet_library(checks tvnet_model)
