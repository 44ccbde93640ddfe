# Sets SATSR_CARGO to a cargo that runs and is recent enough, or stops and says what to do.
file(STRINGS "${PROJECT_SOURCE_DIR}/Cargo.toml" satsr_rust_needed REGEX "^rust-version = ")
string(REGEX MATCH "[0-9.]+" satsr_rust_needed "${satsr_rust_needed}")
set(satsr_advice
    "Install Rust ${satsr_rust_needed} or later (https://rustup.rs), or set SATSR_CARGO to the path of its cargo.")

# An IDE often lacks rustup's folder on its PATH.
find_program(SATSR_CARGO cargo PATHS "$ENV{CARGO_HOME}/bin" "$ENV{HOME}/.cargo/bin" NO_CMAKE_FIND_ROOT_PATH
    DOC "The cargo that builds satsr")
if(NOT SATSR_CARGO)
    message(FATAL_ERROR "satsr is written in Rust, and cargo was not found.\n${satsr_advice}")
endif()

execute_process(COMMAND "${SATSR_CARGO}" --version WORKING_DIRECTORY "${PROJECT_SOURCE_DIR}"
    RESULT_VARIABLE satsr_result OUTPUT_VARIABLE satsr_output ERROR_VARIABLE satsr_error)
if(NOT satsr_result EQUAL 0 OR NOT satsr_output MATCHES "cargo ([0-9.]+)")
    set(satsr_problem "does not run (${satsr_result}). ${satsr_error}")
elseif(CMAKE_MATCH_1 VERSION_LESS satsr_rust_needed)
    set(satsr_problem "is too old: it is version ${CMAKE_MATCH_1}.")
else()
    return()
endif()

# Forget it, so that the next run finds one that was installed meanwhile.
set(satsr_rejected "${SATSR_CARGO}")
unset(SATSR_CARGO CACHE)
message(FATAL_ERROR "satsr is written in Rust, and its build tool ${satsr_rejected}\n${satsr_problem}\n${satsr_advice}")
