tvnet_subfolders()
