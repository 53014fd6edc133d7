#include "apps/server/refusal.hpp"

#include <algorithm>
#include <exception>

#include "apps/common/flag_wording.hpp"
#include "apps/common/json.hpp"
#include "apps/common/model_json.hpp"

namespace brickshot::server {
namespace {

constexpr std::size_t kMostListedFaults = 1000;

template <typename Item>
std::vector<Item> firstFaults(const std::vector<Item>& items) {
  return {items.begin(), items.begin() + static_cast<std::ptrdiff_t>(std::min(items.size(), kMostListedFaults))};
}

/// The message may hold a path of the server's, so only the log gets it.
Response internalError(const std::exception& error) {
  Response response = errorResponse(kInternal, "the server failed; its log has the cause");
  response.note += std::string(": ") + error.what();
  return response;
}

Response libraryError(const Error& error) {
  switch (error.kind()) {
    case ErrorKind::BadOption:
      return errorResponse(kBadParameter, error.what());
    case ErrorKind::BadInput:
    case ErrorKind::NotFound:
      return errorResponse(kBadModel, error.what());
    case ErrorKind::Limit:
      return errorResponse(kTooLarge, error.what());
    case ErrorKind::Cancelled:
    case ErrorKind::Io:
      break;
  }
  return internalError(error);
}

}  // namespace

Response errorResponse(Cause cause, std::string_view message, const Faults& faults) {
  JsonObject json;
  json.text("error", withFlags(message)).text("code", cause.code).integer("status", cause.status);
  if (!faults.diagnostics.empty()) {
    json.raw("missing", jsonArray(firstFaults(faults.missing), jsonString));
    json.raw("diagnostics", diagnosticsJson(firstFaults(faults.diagnostics)));
  }
  Response response;
  response.status = cause.status;
  response.headers = {{"Content-Type", "application/json"}, {"Cache-Control", "no-store"}};
  if (cause.status == kBusy.status) response.headers.emplace_back("Retry-After", "1");
  if (cause.status == kUnauthorized.status) response.headers.emplace_back("WWW-Authenticate", "Bearer");
  response.body = std::make_shared<const std::string>(json.str() + '\n');
  response.note = cause.code;
  return response;
}

Response currentErrorResponse() {
  try {
    throw;
  } catch (const Refusal& refusal) {
    return errorResponse(refusal.cause(), refusal.what());
  } catch (const Error& error) {
    return libraryError(error);
  } catch (const std::bad_alloc&) {
    return errorResponse(kBusy, "the server is out of memory");
  } catch (const std::exception& error) {
    return internalError(error);
  }
}

}  // namespace brickshot::server
