#include "platform/threads.hpp"

#include "brickshot/render.hpp"

namespace brickshot {

void withThreads(int count, const std::function<void()>& work) {
  if (count > 0) {
    platform::runWithThreads(count, work);
  } else {
    work();
  }
}

}  // namespace brickshot
