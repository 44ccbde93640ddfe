# The target satsr_libraries, which has cargo build both libraries and puts them in satsr_library_dir.

# A parent project may have set these as plain variables.
macro(_satsr_setting name default type description)
    if(NOT DEFINED ${name})
        set(${name} "${default}" CACHE ${type} "${description}")
    endif()
endmacro()

# It ignores CMAKE_BUILD_TYPE: someone who debugs a prover still wants its subsumption fast.
_satsr_setting(SATSR_CARGO_PROFILE release STRING "The cargo profile of satsr: release or dev")
_satsr_setting(SATSR_CARGO_TARGET "" STRING "The Rust target triple of satsr, for a cross build")
_satsr_setting(SATSR_CARGO_TARGET_DIR "${PROJECT_BINARY_DIR}/cargo" PATH "Where cargo builds satsr")

if(SATSR_CARGO_PROFILE STREQUAL "release")
    set(satsr_profile_dir release)
elseif(SATSR_CARGO_PROFILE STREQUAL "dev")
    set(satsr_profile_dir debug)
else()
    message(FATAL_ERROR "SATSR_CARGO_PROFILE is `${SATSR_CARGO_PROFILE}`, and must be `release` or `dev`.")
endif()

get_filename_component(satsr_target_dir "${SATSR_CARGO_TARGET_DIR}" ABSOLUTE BASE_DIR "${CMAKE_BINARY_DIR}")
set(satsr_cargo_output "${satsr_target_dir}/${satsr_profile_dir}")
set(satsr_cross_arguments "")
if(SATSR_CARGO_TARGET)
    set(satsr_cargo_output "${satsr_target_dir}/${SATSR_CARGO_TARGET}/${satsr_profile_dir}")
    set(satsr_cross_arguments
        --target ${SATSR_CARGO_TARGET} --config "target.${SATSR_CARGO_TARGET}.linker=\"${CMAKE_C_COMPILER}\"")
elseif(CMAKE_CROSSCOMPILING)
    message(FATAL_ERROR "A cross build of satsr needs SATSR_CARGO_TARGET, such as aarch64-unknown-linux-gnu.")
endif()

# Cargo runs in every build, since it knows best what is stale. --locked keeps it from writing to the source tree.
# The rustc that belongs to it stands beside it, and make's job server is not open to it.
get_filename_component(satsr_cargo_dir "${SATSR_CARGO}" DIRECTORY)
set(satsr_cargo_environment --unset=MAKEFLAGS --unset=MFLAGS --unset=CARGO_BUILD_TARGET)
if(EXISTS "${satsr_cargo_dir}/rustc" AND NOT DEFINED ENV{RUSTC})
    list(APPEND satsr_cargo_environment "RUSTC=${satsr_cargo_dir}/rustc")
endif()
set(satsr_built "${satsr_cargo_output}/${satsr_shared}" "${satsr_cargo_output}/libsatsr.a")
add_custom_target(satsr_cargo
    COMMAND "${CMAKE_COMMAND}" -E env ${satsr_cargo_environment}
        "${SATSR_CARGO}" build --locked --lib --no-default-features --profile ${SATSR_CARGO_PROFILE}
        --target-dir "${satsr_target_dir}" ${satsr_cross_arguments}
    BYPRODUCTS ${satsr_built}
    WORKING_DIRECTORY "${PROJECT_SOURCE_DIR}"
    COMMENT "Building satsr with cargo (${SATSR_CARGO_PROFILE})"
    USES_TERMINAL VERBATIM)

set(satsr_placed "${satsr_library_dir}/${satsr_shared_file}" "${satsr_library_dir}/libsatsr.a")
add_custom_command(OUTPUT ${satsr_placed}
    COMMAND "${CMAKE_COMMAND}" -E env "LD=${CMAKE_LINKER}" "NM=${CMAKE_NM}" "OBJCOPY=${CMAKE_OBJCOPY}" "AR=${CMAKE_AR}"
        sh "${CMAKE_CURRENT_LIST_DIR}/place-libraries.sh" "${satsr_cargo_output}" "${satsr_library_dir}"
        ${satsr_shared} ${satsr_soname} ${satsr_shared_file}
    DEPENDS ${satsr_built} "${CMAKE_CURRENT_LIST_DIR}/place-libraries.sh"
    VERBATIM)
add_custom_target(satsr_libraries ALL DEPENDS ${satsr_placed})
add_dependencies(satsr_libraries satsr_cargo)
