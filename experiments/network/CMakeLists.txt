tvnet_library(network tvnet_analysis tvnet_io tvnet_data tvnet_fit)
