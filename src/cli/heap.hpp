#pragma once

namespace brickshot::cli {

/// Tells the allocator to keep what is freed, since faulting memory in again costs a thumbnail as much as drawing.
void keepFreedMemory();

/// For a process that draws one picture and exits: also puts the main thread's heap on huge pages.
void prepareHeapForOnePicture();

}  // namespace brickshot::cli
