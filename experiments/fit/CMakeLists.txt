tvnet_library(fit tvnet_fit_steps tvnet_report tvnet_input tvnet_drawing tvnet_runner)
tvnet_subfolders()
