tvnet_library(runner tvnet_store)
