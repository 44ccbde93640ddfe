# Builds simplify.cpp against satsr, both ways. Choose where satsr comes from:
#   cmake -B build -DCMAKE_PREFIX_PATH=PREFIX     an installed tree
#   cmake -B build -DSATSR_CHECKOUT=FOLDER        a source folder, such as ../..
#   cmake -B build -DSATSR_GIT_URL=URL            a git repository
cmake_minimum_required(VERSION 3.16...3.31)
project(simplify LANGUAGES CXX)

if(SATSR_CHECKOUT)
    add_subdirectory("${SATSR_CHECKOUT}" satsr)
elseif(SATSR_GIT_URL)
    include(FetchContent)
    FetchContent_Declare(satsr GIT_REPOSITORY "${SATSR_GIT_URL}" GIT_TAG main)
    FetchContent_MakeAvailable(satsr)
else()
    find_package(satsr 0.1 CONFIG REQUIRED)
endif()

set(CMAKE_CXX_STANDARD 17)

add_executable(simplify simplify.cpp)
target_link_libraries(simplify PRIVATE satsr::satsr)

add_executable(simplify-static simplify.cpp)
target_link_libraries(simplify-static PRIVATE satsr::satsr_static)
