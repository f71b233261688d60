tvnet_suite(fit tvnet_folders)
