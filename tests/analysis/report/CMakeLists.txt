tvnet_suite(report tvnet_report)
