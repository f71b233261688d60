tvnet_library(records tvnet_model)
