tvnet_suite(report tvnet_report)
tvnet_subfolders()
