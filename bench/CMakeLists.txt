add_executable(sort_rounds sort_rounds.cpp)
iabc_configure(sort_rounds)
target_link_libraries(sort_rounds PRIVATE iabc fmt::fmt)
