find_package(GTest REQUIRED)
find_package(rapidcheck REQUIRED)

add_executable(iabc_tests)
foreach(folder checking running read)
  iabc_add_folder(iabc_tests ${folder})
endforeach()
iabc_configure(iabc_tests)
target_include_directories(iabc_tests PRIVATE ${PROJECT_SOURCE_DIR})
target_link_libraries(iabc_tests PRIVATE iabc ${IABC_LIBRARIES} GTest::gtest_main rapidcheck)

include(GoogleTest)
gtest_discover_tests(iabc_tests DISCOVERY_MODE PRE_TEST PROPERTIES ENVIRONMENT "RC_PARAMS=seed=1")
