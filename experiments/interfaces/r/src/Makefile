# tools/core links to the core's sources, which R CMD build copies in their place. The build folder is as deep
# among them as the program's, so that a compiler cache sees the same paths. CMAKE_ARGS adds to CMake's options.
CORE = ../tools/core

all: clean
	cmake -S $(CORE) -B $(CORE)/build --preset release -DTVNET_BINDING="`pwd`" \
	  -DTVNET_R="$(R_HOME)/bin/R" $(CMAKE_ARGS)
	cmake --build $(CORE)/build --target tvnet_r
	cp $(CORE)/build/r/tvnet.so tvnet.so
	rm -rf $(CORE)/build

clean:
	rm -rf $(CORE)/build tvnet.so
