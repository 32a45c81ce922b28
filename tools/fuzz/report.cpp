#include "fuzz/report.h"

#include "support/utf8.h"

#include <llvm/Support/JSON.h>
#include <llvm/Support/raw_ostream.h>

namespace pcfc::tools {
namespace {

namespace json = llvm::json;

json::Value encode_tally(const Tally& tally) {
  json::Object object;
  for (const auto& [name, count] : tally)
    object[name] = count;
  return object;
}

Tally decode_tally(const json::Object& object) {
  Tally tally;
  for (const auto& [name, count] : object)
    tally[name.str()] = count.getAsUINT64().value_or(0);
  return tally;
}

} // namespace

std::string encode(const Report& report) {
  json::Object object{{"way", report.way},
                      {"rules", encode_tally(report.rules)},
                      {"endings", encode_tally(report.endings)}};
  if (const std::optional<Finding>& finding = report.finding)
    object["finding"] = json::Object{{"kind", support::valid_utf8(finding->kind)},
                                     {"details", support::valid_utf8(finding->details)},
                                     {"message", support::valid_utf8(finding->message)},
                                     {"run", finding->run},
                                     {"output", support::valid_utf8(finding->expected_output)},
                                     {"diverges", finding->should_diverge},
                                     {"compared", finding->is_of_comparison}};
  std::string line;
  llvm::raw_string_ostream(line) << json::Value(std::move(object)) << '\n';
  return line;
}

Report decode_last(const std::string& lines) {
  const llvm::StringRef whole = llvm::StringRef(lines).rsplit('\n').first;
  llvm::Expected<json::Value> value = json::parse(whole.substr(whole.rfind('\n') + 1));
  if (!value) {
    llvm::consumeError(value.takeError());
    return {};
  }
  const json::Object& object = *value->getAsObject();
  Report report{.way = object.get("way")->getAsUINT64(),
                .rules = decode_tally(*object.getObject("rules")),
                .endings = decode_tally(*object.getObject("endings"))};
  if (const json::Object* finding = object.getObject("finding"))
    report.finding = {.kind = finding->getString("kind")->str(),
                      .details = finding->getString("details")->str(),
                      .message = finding->getString("message")->str(),
                      .run = *finding->get("run")->getAsUINT64(),
                      .expected_output = finding->getString("output")->str(),
                      .should_diverge = *finding->getBoolean("diverges"),
                      .is_of_comparison = *finding->getBoolean("compared")};
  return report;
}

} // namespace pcfc::tools
