tvnet_suite(baselines tvnet_model)
