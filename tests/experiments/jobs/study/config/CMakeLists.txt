tvnet_suite(config tvnet_config)
