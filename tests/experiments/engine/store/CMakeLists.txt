tvnet_suite(store tvnet_store)
