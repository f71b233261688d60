tvnet_suite(figures tvnet_analysis)
