cmake_minimum_required(VERSION 3.26...4.0)
project(lpwarm LANGUAGES CXX)

option(LPWARM_ASSERTIONS "Assert the invariants of the factors, the basis and presolve" OFF)
set(LPWARM_SANITIZE "" CACHE STRING "The sanitizers to build with: address,undefined or thread")

set(CMAKE_CXX_STANDARD 17)
set(CMAKE_CXX_STANDARD_REQUIRED ON)

find_package(Python 3.11 REQUIRED COMPONENTS Interpreter Development.Module
             ${SKBUILD_SABI_COMPONENT})
if(MINGW)
  add_compile_definitions(MS_WIN64) # Python's headers define it only for MSVC.
  # GCC cannot align the stack for AVX on Windows.
  add_compile_options(-Wa,-mbig-obj $<$<CXX_COMPILER_ID:GNU>:-Wa,-muse-unaligned-vector-move>)
  add_link_options(-static)
endif()
find_package(nanobind CONFIG REQUIRED)
find_package(Threads REQUIRED)
if(SKBUILD_SABI_COMPONENT)
  set(abi STABLE_ABI)
endif()

file(GLOB parts CONFIGURE_DEPENDS */*.cpp)
if(NOT MSVC)
  # The precise sums recover each operation's rounding, which a fused operation would change.
  set_source_files_properties(check/bind.cpp check/optimum.cpp
                              PROPERTIES COMPILE_OPTIONS -ffp-contract=off)
endif()

function(add_kernels name)
  nanobind_add_module(${name} NOMINSIZE ${abi} module.cpp ${parts})
  target_include_directories(${name} PRIVATE .)
  target_link_libraries(${name} PRIVATE Threads::Threads)
  target_compile_definitions(${name} PRIVATE LPWARM_MODULE=${name})
  target_compile_options(${name} PRIVATE ${ARGN})

  if(MSVC)
    target_compile_options(${name} PRIVATE /utf-8)
  else()
    # -fopenmp-simd only lets marked loops vectorise; it links no OpenMP runtime.
    target_compile_options(${name} PRIVATE -Wall -Wextra -fopenmp-simd -fno-math-errno
                                           -fno-trapping-math)
    if(CMAKE_CXX_COMPILER_ID MATCHES "Clang")
      target_compile_options(${name} PRIVATE -Wcomma) # One statement to a line.
    endif()
  endif()

  if(LPWARM_ASSERTIONS)
    target_compile_definitions(${name} PRIVATE LPWARM_ASSERTIONS)
  endif()

  if(LPWARM_SANITIZE)
    target_compile_options(${name} PRIVATE -fsanitize=${LPWARM_SANITIZE} -fno-sanitize-recover=all
                                           -D_GLIBCXX_ASSERTIONS -g)
    target_link_options(${name} PRIVATE -fsanitize=${LPWARM_SANITIZE})
  endif()

  install(TARGETS ${name} LIBRARY DESTINATION lpwarm/native)
endfunction()

add_kernels(_kernels)

# Where single loops cannot be cloned for each kind of CPU, the whole module is built again for
# AVX2, and builds.py picks one.
include(CheckCXXSourceCompiles)
set(CMAKE_REQUIRED_INCLUDES ${CMAKE_CURRENT_SOURCE_DIR})
check_cxx_source_compiles("
  #include \"common/common.h\"
  #ifdef LPWARM_NEEDS_SECOND_BUILD
  int main() {}
  #endif" needs_second_build)
if(needs_second_build)
  add_kernels(_kernels_avx2 "$<IF:$<BOOL:${MSVC}>,/arch:AVX2,-mavx2;-mfma>")
  nanobind_add_module(_cpu ${abi} cpu.cpp)
  install(TARGETS _cpu LIBRARY DESTINATION lpwarm/native)
endif()
