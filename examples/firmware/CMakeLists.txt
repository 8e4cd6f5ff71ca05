# cmake -S . -B build -DNODE_HEADER=/path/to/site/A1.h -DBOARD=/path/to/your_board.c
cmake_minimum_required(VERSION 3.18)
project(sensor LANGUAGES C CXX)

set(IABC_FOLDER ${CMAKE_CURRENT_SOURCE_DIR}/../../include/iabc/protocol CACHE PATH "A copy of include/iabc/protocol")
add_subdirectory(${IABC_FOLDER} iabc)

add_executable(sensor node.c ${BOARD})
target_compile_definitions(sensor PRIVATE NODE_HEADER="${NODE_HEADER}")
target_include_directories(sensor PRIVATE .)
target_link_libraries(sensor PRIVATE iabc::firmware)
# The node needs no C++ library, and some toolchains have none.
set(CMAKE_CXX_IMPLICIT_LINK_LIBRARIES "")
set_target_properties(sensor PROPERTIES C_STANDARD 99 LINKER_LANGUAGE C)
