// Compiled in, since loading its shared library would slow the start of every command.
#define TINYGLTF_IMPLEMENTATION
#include "apps/gltf/tinygltf.hpp"
