# R runs this in place of copying tvnet.so alone.
for (part in list(c("tvnet.so", paste0("libs", R_ARCH)), c("tvnet", "bin"))) {
  folder <- file.path(R_PACKAGE_DIR, part[2])
  dir.create(folder, recursive = TRUE, showWarnings = FALSE)
  stopifnot(file.copy(part[1], folder, overwrite = TRUE))
}
