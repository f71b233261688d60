# tools/core links to the core's sources, which R CMD build copies in their place. The build folder is as deep
# among them as the program's, so that a compiler cache sees the same paths. CMAKE_ARGS adds to CMake's options.
CORE = ../tools/core

# R reads its Makeconf before this file, and the user's Makevars after it, so these are R's compilers and flags.
# Debugging information would make the package hundreds of megabytes.
all: clean
	CC="$(CC)" CFLAGS="$(CPPFLAGS) $(CFLAGS)" CXX="$(or $(CXX20),$(CXX))" LDFLAGS="$(LDFLAGS)" \
	  CXXFLAGS="$(filter-out -g,$(CPPFLAGS) $(if $(CXX20),$(CXX20FLAGS),$(CXXFLAGS)))" \
	  cmake -S $(CORE) -B $(CORE)/build --preset release -DTVNET_BINDING="`pwd`" \
	  -DTVNET_R="$(R_HOME)/bin/R" $$CMAKE_ARGS
	cmake --build $(CORE)/build --target tvnet_r
	cp $(CORE)/build/r/tvnet.so $(CORE)/build/tvnet .
	rm -rf $(CORE)/build

clean:
	rm -rf $(CORE)/build tvnet.so tvnet
