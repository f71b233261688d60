tvnet_suite(report tvnet_analysis)
