include(${CMAKE_CURRENT_LIST_DIR}/dependencies.cmake)
iabc_stop_if_missing()
include(${CMAKE_CURRENT_LIST_DIR}/iabcTargets.cmake)
