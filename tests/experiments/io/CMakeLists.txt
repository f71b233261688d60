tvnet_suite(io tvnet_io)
