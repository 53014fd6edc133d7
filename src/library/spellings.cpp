#include "library/spellings.hpp"

#include "ldraw/names.hpp"
#include "support/paths.hpp"

namespace brickshot::library {

std::vector<std::string> otherSpellings(std::string key) {
  std::vector<std::string> keys;
  if (key.size() > 2 && key.starts_with('"') && key.ends_with('"')) keys.push_back(key = key.substr(1, key.size() - 2));
  // A path on the author's machine.
  if (ldraw::isAbsoluteName(key)) keys.push_back(key = lastSegment(key));
  if (!key.ends_with(".dat") && !key.ends_with(".ldr") && !key.ends_with(".mpd")) {
    for (const char* extension : {".dat", ".ldr", ".mpd"}) keys.push_back(key + extension);
  }
  return keys;
}

}  // namespace brickshot::library
