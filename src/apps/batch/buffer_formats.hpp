#pragma once

#include <filesystem>
#include <string_view>

#include "apps/guard/guard.hpp"
#include "brickshot/render.hpp"

// The stored forms of a Rendering's buffers, which docs/command-line.md specifies.
namespace brickshot::batch {

/// Where a rendering's buffers go; an empty path means that one is not wanted. A name that ends in .png gets a PNG,
/// and any other a NumPy array with the exact values.
struct BufferFiles {
  std::filesystem::path depth;
  std::filesystem::path normals;
  std::filesystem::path ids;
  std::filesystem::path legend;
};

/// The legend's usual place is beside the picture, with this in place of the extension.
constexpr std::string_view kLegendEnding = ".legend.json";

/// Turns on the buffers that these files need.
void requestBuffers(const BufferFiles& files, RenderOptions& options);

struct BufferOutputs {
  guard::Output depth;
  guard::Output normals;
  guard::Output ids;
  guard::Output legend;
};

/// Throws as Guard::claim does.
BufferOutputs claimBuffers(guard::Guard& guard, const BufferFiles& files);

/// `picture` is the name by which the legend refers to the picture. Throws Error.
void writeBuffers(const Rendering& rendering, const BufferOutputs& outputs, const std::filesystem::path& picture);

}  // namespace brickshot::batch
