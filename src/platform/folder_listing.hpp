#pragma once

#include <optional>
#include <string>
#include <vector>

// Everything here throws Failure.
namespace brickshot::platform {

struct FolderStamp {
  /// Differs between folders, and once a name has been added to the folder or removed.
  std::string version;
  /// False if the folder changed so lately that it may change again within the same version.
  bool isSettled = false;
};

/// Nothing if there is no folder at that path.
std::optional<FolderStamp> folderStamp(const std::string& path);

/// All the names, in no order.
std::vector<std::string> namesInFolder(const std::string& path);

}  // namespace brickshot::platform
