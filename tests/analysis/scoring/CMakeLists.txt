tvnet_suite(scoring tvnet_analysis)
