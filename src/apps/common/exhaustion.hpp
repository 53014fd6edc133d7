#pragma once

namespace brickshot {

/// For a program's main. If memory runs out where nothing can catch it, or a thread cannot start, the program then says
/// so and exits with `status`, instead of aborting.
void reportExhaustion(const char* program, int status);

}  // namespace brickshot
