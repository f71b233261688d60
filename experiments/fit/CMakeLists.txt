tvnet_library(fit tvnet_analysis tvnet_input tvnet_drawing tvnet_runner)
tvnet_subfolders()
