tvnet_suite(screening tvnet_model)
