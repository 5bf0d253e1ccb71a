// unit_tests [FOLDER] [GTEST_OPTION...] runs the tests of one folder beside this file, or all.

#include <gtest/gtest.h>

#include <filesystem>
#include <iostream>
#include <string>

namespace {

/// A filter for GoogleTest, which is empty if the folder has no test.
std::string filter_for(const std::string& folder) {
  const testing::UnitTest& all = *testing::UnitTest::GetInstance();
  std::string filter;
  for (int i = 0; i < all.total_test_suite_count(); ++i) {
    const testing::TestSuite& suite = *all.GetTestSuite(i);
    for (int j = 0; j < suite.total_test_count(); ++j) {
      const testing::TestInfo& test = *suite.GetTestInfo(j);
      if (std::filesystem::path(test.file()).parent_path().filename() == folder)
        filter.append(suite.name()).append(".").append(test.name()).append(":");
    }
  }
  return filter;
}

}  // namespace

int main(int argc, char** argv) {
  testing::InitGoogleTest(&argc, argv);
  if (argc > 1) {
    const std::string filter = filter_for(argv[1]);
    if (filter.empty()) {
      std::cerr << "The folder " << argv[1] << " has no tests.\n";
      return 1;
    }
    GTEST_FLAG_SET(filter, filter);
  }
  return RUN_ALL_TESTS();
}
