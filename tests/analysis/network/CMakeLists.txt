tvnet_suite(network tvnet_analysis)
