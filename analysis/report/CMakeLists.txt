tvnet_library(report tvnet_analysis)
include(pages/embed.cmake)
