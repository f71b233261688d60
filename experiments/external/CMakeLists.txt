tvnet_library(external tvnet_model tvnet_io tvnet_data)
