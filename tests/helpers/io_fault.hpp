#pragma once

#include <string>

namespace brickshot::test {

/// While it lives, one system call of the library fails for paths that hold `part`. One may live at a time.
struct IoFault {
  enum class Call { Open, OpenFolder, ReadFolder };

  IoFault(Call failing, std::string pathPart, int error);
  IoFault(const IoFault&) = delete;
  IoFault& operator=(const IoFault&) = delete;
  ~IoFault();

  Call call;
  std::string part;
  int errorNumber;
};

}  // namespace brickshot::test
