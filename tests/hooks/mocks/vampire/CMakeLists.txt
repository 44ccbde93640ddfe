# A mock: it has the names by which the hooks find their places, and nothing else of the prover.
cmake_minimum_required(VERSION 3.16)
project(mock C CXX)
set(CMAKE_CXX_STANDARD 20)
include(cmake/sources.cmake)

# add_library(common OBJECT ${SOURCES}) in a comment is no place.
add_library(common STATIC EXCLUDE_FROM_ALL ${SOURCES})
add_executable(prover ${MAIN})
