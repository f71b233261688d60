# The path of the program: that in the variable TVNET_PROGRAM, or else the package's own.
program <- function() {
  named <- Sys.getenv("TVNET_PROGRAM")
  path <- if (nzchar(named)) named else file.path(system.file(package = "tvnet"), "bin", "tvnet")
  if (dir.exists(path) || file.access(path, 1) != 0) {
    refuse(path, " is not a program that can be run. ",
           if (nzchar(named)) "Correct or unset TVNET_PROGRAM." else "Install the package again.")
  }
  normalizePath(path)
}
