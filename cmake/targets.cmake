# Needed only to build iabc itself.
find_package(Eigen3 3.4 REQUIRED NO_MODULE)
find_package(nlohmann_json 3.11 REQUIRED)
find_package(CLI11 2 REQUIRED)

# Adds a folder's sources as one unit of a unity build, which makes building and linting several times faster.
function(iabc_add_folder target folder)
  cmake_parse_arguments(ARG "" "" EXCLUDE ${ARGN})
  file(GLOB sources CONFIGURE_DEPENDS ${folder}/*.cpp)
  foreach(name IN LISTS ARG_EXCLUDE)
    list(FILTER sources EXCLUDE REGEX "/${name}$")
  endforeach()
  get_filename_component(group ${folder} NAME)
  set_source_files_properties(${sources} PROPERTIES UNITY_GROUP ${group})
  set_target_properties(${target} PROPERTIES UNITY_BUILD_MODE GROUP)
  target_sources(${target} PRIVATE ${sources})
endfunction()

function(iabc_configure target)
  target_compile_features(${target} PUBLIC cxx_std_20)
  target_include_directories(${target} PRIVATE ${PROJECT_SOURCE_DIR}/src)
  target_compile_definitions(${target} PRIVATE IABC_VERSION="${PROJECT_VERSION}")
  # A fused multiply-add rounds differently, and results must match to the bit everywhere.
  target_compile_options(${target} PRIVATE -ffp-contract=off -Wall -Wextra $<$<BOOL:${IABC_STRICT}>:-Werror>)
  # GCC 12 raises these falsely inside std::string, std::optional and fmt.
  target_compile_options(${target} PRIVATE $<$<CXX_COMPILER_ID:GNU>:-Wno-restrict -Wno-stringop-overflow -Wno-maybe-uninitialized>)
endfunction()

function(iabc_embed_report_assets target)
  foreach(extension html css js)
    set(path ${PROJECT_SOURCE_DIR}/src/report/page.${extension})
    file(READ ${path} page_${extension})
    set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${path})
  endforeach()
  configure_file(${PROJECT_SOURCE_DIR}/cmake/report_assets.hpp.in generated/report_assets.hpp @ONLY)
  target_include_directories(${target} PRIVATE ${CMAKE_CURRENT_BINARY_DIR}/generated)
endfunction()
