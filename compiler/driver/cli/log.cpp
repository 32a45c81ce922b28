// The log that -v turns on.
#include "driver/cli/cli.h"

#include <spdlog/logger.h>
#include <spdlog/sinks/ostream_sink.h>

#include <iostream>
#include <memory>

namespace pcfc::driver {

support::PassTimer logging_timer(frontend::Style style) {
  const auto logger = std::make_shared<spdlog::logger>(
      "pcfc", std::make_shared<spdlog::sinks::ostream_sink_st>(std::cerr));
  logger->set_pattern(style == frontend::Style::json       ? R"({"severity":"%l","message":"%v"})"
                      : style == frontend::Style::coloured ? "[%T.%e] \x1B[32m%l\x1B[m: %v"
                                                           : "[%T.%e] %l: %v");
  return support::PassTimer([logger](std::string_view pass) {
    logger->log(spdlog::level::info, "running " + std::string(pass));
  });
}

} // namespace pcfc::driver
