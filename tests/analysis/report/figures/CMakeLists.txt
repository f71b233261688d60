tvnet_suite(figures tvnet_report)
