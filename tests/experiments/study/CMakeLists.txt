tvnet_suite(study tvnet_study)
tvnet_subfolders()
