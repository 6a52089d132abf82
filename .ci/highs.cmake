# Given to CMake as CMAKE_TOOLCHAIN_FILE by tests/full. The tests solve small models, so HiGHS is
# compiled for a short build, not for speed: lightly optimised, and its headers parsed seldom.
set(CMAKE_C_FLAGS_RELEASE "-Og -DNDEBUG" CACHE STRING "")
set(CMAKE_CXX_FLAGS_RELEASE "-Og -DNDEBUG" CACHE STRING "")
set(CMAKE_UNITY_BUILD ON CACHE BOOL "")
