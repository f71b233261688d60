tvnet_suite(data tvnet_model)
