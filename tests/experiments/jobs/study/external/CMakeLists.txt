tvnet_suite(external tvnet_external)
