tvnet_suite(drawing tvnet_drawing)
