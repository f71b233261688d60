tvnet_library(external tvnet_jobs tvnet_io)
