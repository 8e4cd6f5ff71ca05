cmake_minimum_required(VERSION 3.25)
project(frost_watch CXX)

# Either an installed iabc, or one fetched with -DIABC_GIT_URL=...
if(IABC_GIT_URL)
  include(FetchContent)
  set(CMAKE_UNITY_BUILD ON)
  FetchContent_Declare(iabc GIT_REPOSITORY ${IABC_GIT_URL} GIT_TAG HEAD)
  FetchContent_MakeAvailable(iabc)
else()
  find_package(iabc 0.1 REQUIRED)
endif()

add_executable(frost_watch frost_watch.cpp)
target_link_libraries(frost_watch PRIVATE iabc::iabc)
