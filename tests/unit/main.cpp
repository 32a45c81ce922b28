#include "system/system.h"

#include <gmock/gmock.h>

int main(int argc, char** argv) {
  testing::InitGoogleMock(&argc, argv);
  int status = 0;
  pcfc::system::run_on_deep_stack([&] { status = RUN_ALL_TESTS(); });
  return status;
}
