find_package(GTest REQUIRED)
find_package(rapidcheck REQUIRED)

# The benchmarks use it too.
add_library(iabc_world STATIC)
iabc_add_folder(iabc_world deploy/world)
iabc_configure(iabc_world)
target_include_directories(iabc_world PUBLIC ${PROJECT_SOURCE_DIR})
target_link_libraries(iabc_world PRIVATE iabc fmt::fmt)

add_executable(iabc_tests)
# Each unit pays for GoogleTest's headers, so small folders share one.
foreach(folder check harden)
  iabc_add_folder(iabc_tests ${folder} GROUP checking)
endforeach()
foreach(folder core deploy show)
  iabc_add_folder(iabc_tests ${folder} GROUP running)
endforeach()
iabc_add_folder(iabc_tests simulate)
iabc_add_folder(iabc_tests files)
iabc_configure(iabc_tests)
target_include_directories(iabc_tests PRIVATE ${PROJECT_SOURCE_DIR})
target_link_libraries(iabc_tests PRIVATE iabc_world iabc ${IABC_LIBRARIES} ${IABC_HIGHWAY_LIBRARY} GTest::gtest_main rapidcheck)

add_library(outside_world MODULE program/outside_world.cpp)
iabc_configure(outside_world)

include(GoogleTest)
gtest_discover_tests(iabc_tests DISCOVERY_MODE PRE_TEST PROPERTIES ENVIRONMENT "RC_PARAMS=seed=1")
