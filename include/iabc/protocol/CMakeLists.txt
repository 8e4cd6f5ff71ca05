# The C node as a static library, for add_subdirectory. It needs nothing outside this folder.
cmake_minimum_required(VERSION 3.18)
project(iabc_firmware LANGUAGES C CXX)

option(IABC_FLOAT "Compute in float, not in double" OFF)

add_library(iabc_firmware STATIC iabc.cpp)
add_library(iabc::firmware ALIAS iabc_firmware)
target_compile_features(iabc_firmware PRIVATE cxx_std_17)
# A fused multiply-add rounds differently, and results must match those of other nodes to the bit.
target_compile_options(iabc_firmware PRIVATE -ffp-contract=off -fno-fast-math -fno-exceptions -fno-rtti -ffunction-sections)
target_compile_definitions(iabc_firmware PUBLIC $<$<BOOL:${IABC_FLOAT}>:IABC_FLOAT>)
# The header is iabc/iabc.h, whatever this folder is called.
file(CONFIGURE OUTPUT include/iabc/iabc.h CONTENT "#include \"${CMAKE_CURRENT_SOURCE_DIR}/iabc.h\"\n")
target_include_directories(iabc_firmware INTERFACE ${CMAKE_CURRENT_BINARY_DIR}/include)
