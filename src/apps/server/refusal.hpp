#pragma once

#include <array>
#include <stdexcept>
#include <string>
#include <string_view>
#include <vector>

#include "apps/server/http.hpp"
#include "brickshot/diagnostics.hpp"

namespace brickshot::server {

/// One kind of error reply. Clients may rely on both members.
struct Cause {
  unsigned status;
  std::string_view code;
};

constexpr Cause kBadParameter{400, "bad_parameter"};
constexpr Cause kEmptyBody{400, "empty_body"};
constexpr Cause kUnauthorized{401, "unauthorized"};
constexpr Cause kUnknownRoute{404, "unknown_route"};
constexpr Cause kUnknownPart{404, "unknown_part"};
constexpr Cause kWrongMethod{405, "wrong_method"};
constexpr Cause kTooLarge{413, "too_large"};
constexpr Cause kWrappedBody{415, "wrapped_body"};
constexpr Cause kBadModel{422, "bad_model"};
constexpr Cause kIncompleteModel{422, "incomplete_model"};
constexpr Cause kHeadTooLarge{431, "head_too_large"};
constexpr Cause kInternal{500, "internal"};
constexpr Cause kBusy{503, "busy"};
constexpr Cause kTimeout{504, "timeout"};

inline constexpr std::array kCauses{kBadParameter, kEmptyBody, kUnauthorized, kUnknownRoute, kUnknownPart,
                                    kWrongMethod,  kTooLarge,  kWrappedBody,  kBadModel,     kIncompleteModel,
                                    kHeadTooLarge, kInternal,  kBusy,         kTimeout};

/// Thrown to answer a request with an error.
class Refusal : public std::runtime_error {
 public:
  Refusal(Cause cause, const std::string& message) : std::runtime_error(message), cause_(cause) {}
  [[nodiscard]] Cause cause() const { return cause_; }

 private:
  Cause cause_;
};

struct Faults {
  std::vector<std::string> missing;
  std::vector<Diagnostic> diagnostics;
};

/// A JSON error. Long lists of faults are cut short.
Response errorResponse(Cause cause, std::string_view message, const Faults& faults = {});

/// The reply for the exception being handled.
Response currentErrorResponse();

}  // namespace brickshot::server
