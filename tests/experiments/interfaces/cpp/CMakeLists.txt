tvnet_suite(api tvnet::tvnet)
