tvnet_suite(methods tvnet_model)
