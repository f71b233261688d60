tvnet_library(validate tvnet_model tvnet_analysis tvnet_drawing tvnet_runner tvnet_files Boost::headers)
