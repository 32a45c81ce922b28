#include "driver/cli/log.h"

#include <spdlog/logger.h>
#include <spdlog/sinks/ansicolor_sink.h>

#include <memory>

namespace pcfc::driver {

support::PassTimer logging_timer(frontend::Style style) {
  const auto logger = std::make_shared<spdlog::logger>(
      "pcfc", std::make_shared<spdlog::sinks::ansicolor_stderr_sink_mt>(
                  style == frontend::Style::coloured ? spdlog::color_mode::always
                                                     : spdlog::color_mode::never));
  logger->set_pattern(style == frontend::Style::json ? R"({"severity":"%l","message":"%v"})"
                                                     : "[%T.%e] %^%l%$: %v");
  return support::PassTimer([logger](std::string_view pass) {
    logger->log(spdlog::level::info, "running " + std::string(pass));
  });
}

} // namespace pcfc::driver
