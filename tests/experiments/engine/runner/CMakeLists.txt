tvnet_suite(runner tvnet_runner)
