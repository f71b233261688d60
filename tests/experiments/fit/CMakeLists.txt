tvnet_suite(fit tvnet_fit)
