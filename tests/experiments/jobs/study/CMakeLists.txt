tvnet_suite(study tvnet_study)
