#include <tbb/global_control.h>
#include <tbb/task_arena.h>

#include "brickshot/render.hpp"

namespace brickshot {

void withThreads(int count, const std::function<void()>& work) {
  if (count <= 0) {
    work();
    return;
  }
  const tbb::global_control limit(tbb::global_control::max_allowed_parallelism, static_cast<std::size_t>(count));
  tbb::task_arena(count).execute(work);
}

}  // namespace brickshot
