find_package(Python 3.11 REQUIRED COMPONENTS Interpreter Development.Module)
execute_process(COMMAND ${Python_EXECUTABLE} -m pybind11 --cmakedir OUTPUT_VARIABLE pybind11_hint OUTPUT_STRIP_TRAILING_WHITESPACE)
find_package(pybind11 CONFIG REQUIRED HINTS ${pybind11_hint})

pybind11_add_module(_core NO_EXTRAS core.cpp hardening.cpp node.cpp runs.cpp snapshots.cpp)
iabc_configure(_core)
target_link_libraries(_core PRIVATE iabc)

if(SKBUILD)
  install(TARGETS _core DESTINATION iabc)
  install(TARGETS iabc_program DESTINATION ${SKBUILD_SCRIPTS_DIR})
else()
  # Makes a package that the tests can import from the build folder.
  set_target_properties(_core PROPERTIES LIBRARY_OUTPUT_DIRECTORY ${CMAKE_CURRENT_BINARY_DIR}/iabc)
  file(GLOB package_files CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} iabc/*.py)
  foreach(file IN LISTS package_files)
    configure_file(${file} ${file} COPYONLY)
  endforeach()
endif()
