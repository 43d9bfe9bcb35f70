cmake_minimum_required(VERSION 3.18...4.0)
project(lpwarm LANGUAGES CXX)

option(LPWARM_ASSERTIONS "Assert the invariants of the factors, the basis and presolve" OFF)
set(LPWARM_SANITIZE "" CACHE STRING "The sanitizers to build with: address,undefined or thread")

set(CMAKE_CXX_STANDARD 17)
set(CMAKE_CXX_STANDARD_REQUIRED ON)

find_package(Python 3.11 REQUIRED COMPONENTS Interpreter Development.Module)
find_package(nanobind CONFIG REQUIRED)
find_package(Threads REQUIRED)

file(GLOB parts CONFIGURE_DEPENDS */*.cpp)
nanobind_add_module(_kernels NOMINSIZE module.cpp ${parts})
target_include_directories(_kernels PRIVATE .)
target_link_libraries(_kernels PRIVATE Threads::Threads)

if(MSVC)
  target_compile_options(_kernels PRIVATE /utf-8)
else()
  # -fopenmp-simd only lets marked loops vectorise; it links no OpenMP runtime.
  target_compile_options(_kernels PRIVATE -Wall -Wextra -fopenmp-simd -fno-math-errno
                                          -fno-trapping-math)
  if(CMAKE_CXX_COMPILER_ID MATCHES "Clang")
    target_compile_options(_kernels PRIVATE -Wcomma) # One statement to a line.
  endif()
  # The precise sums recover each operation's rounding, which a fused operation would change.
  set_source_files_properties(check/bind.cpp check/optimum.cpp
                              PROPERTIES COMPILE_OPTIONS -ffp-contract=off)
endif()

if(LPWARM_ASSERTIONS)
  target_compile_definitions(_kernels PRIVATE LPWARM_ASSERTIONS)
endif()

if(LPWARM_SANITIZE)
  target_compile_options(_kernels PRIVATE -fsanitize=${LPWARM_SANITIZE} -fno-sanitize-recover=all
                                          -D_GLIBCXX_ASSERTIONS -g)
  target_link_options(_kernels PRIVATE -fsanitize=${LPWARM_SANITIZE})
endif()

install(TARGETS _kernels LIBRARY DESTINATION lpwarm/native)
