#include "apps/guard/identity.hpp"

#include <sys/stat.h>

#include "support/paths.hpp"

namespace brickshot::guard {

std::optional<FileFacts> factsOf(const std::filesystem::path& path) {
  struct stat status {};
  if (::stat(path.c_str(), &status) != 0) return std::nullopt;
  return FileFacts{.id = {status.st_dev, status.st_ino},
                   .isRegular = S_ISREG(status.st_mode),
                   .isFolder = S_ISDIR(status.st_mode),
                   .hasOtherNames = status.st_nlink > 1,
                   .isReadOnly = (status.st_mode & (S_IWUSR | S_IWGRP | S_IWOTH)) == 0,
                   .size = static_cast<std::uint64_t>(status.st_size)};
}

std::filesystem::path placeOf(const std::filesystem::path& path) {
  std::error_code failure;
  std::filesystem::path place;
  // Resolving takes a system call for each folder on the way, and most outputs are yet to be made.
  if (isPresent(path)) {
    place = std::filesystem::canonical(path, failure);
    if (!failure) return place;
  }
  if (!path.has_relative_path() || path == ".") return path;
  // std::filesystem::weakly_canonical follows no link after a folder that is yet to be made, as in "new/../link".
  std::filesystem::path folder = placeOf(path.has_parent_path() ? path.parent_path() : ".");
  const std::filesystem::path name = path.filename();
  if (name.empty() || name == ".") return folder;
  if (name == "..") return folder.parent_path();
  if (path.native().find("..") == std::string::npos) return folder / name;
  place = std::filesystem::canonical(folder / name, failure);
  return failure ? folder / name : place;
}

}  // namespace brickshot::guard
