tvnet_library(report tvnet_analysis)
include(html/embed.cmake)
