# What `cmake --install` puts in the prefix. The Makefile's `install` gives the same tree.
include(GNUInstallDirs)

function(_satsr_path_from_libraries variable destination)
    file(RELATIVE_PATH path "${CMAKE_INSTALL_FULL_LIBDIR}" "${destination}")
    string(REGEX REPLACE "/$" "" path "${path}")
    set(${variable} "${path}" PARENT_SCOPE)
endfunction()
_satsr_path_from_libraries(satsr_lib_to_prefix "${CMAKE_INSTALL_PREFIX}")
_satsr_path_from_libraries(satsr_lib_to_include "${CMAKE_INSTALL_FULL_INCLUDEDIR}")

file(RELATIVE_PATH satsr_data_to_lib "${CMAKE_INSTALL_FULL_DATADIR}/satsr" "${CMAKE_INSTALL_FULL_LIBDIR}")
file(RELATIVE_PATH satsr_data_to_include "${CMAKE_INSTALL_FULL_DATADIR}/satsr" "${CMAKE_INSTALL_FULL_INCLUDEDIR}")

foreach(name satsr.pc satsrConfig.cmake satsrConfigVersion.cmake CMakeLists.txt paths.mk)
    configure_file(cmake/${name}.in package/${name} @ONLY)
endforeach()

install(FILES include/satsr.h include/satsr.hpp DESTINATION "${CMAKE_INSTALL_INCLUDEDIR}")
install(FILES LICENSE-APACHE LICENSE-MIT DESTINATION "${CMAKE_INSTALL_DATADIR}/licenses/satsr")
install(FILES "${satsr_library_dir}/libsatsr.a" DESTINATION "${CMAKE_INSTALL_LIBDIR}")
if(TARGET satsr::satsr)
    install(PROGRAMS "${satsr_library_dir}/${satsr_shared_file}" DESTINATION "${CMAKE_INSTALL_LIBDIR}")
    install(FILES "${satsr_library_dir}/${satsr_soname}" "${satsr_library_dir}/${satsr_shared}"
        DESTINATION "${CMAKE_INSTALL_LIBDIR}")
endif()
install(FILES "${PROJECT_BINARY_DIR}/package/satsr.pc" DESTINATION "${CMAKE_INSTALL_LIBDIR}/pkgconfig")
install(FILES cmake/satsrTargets.cmake "${PROJECT_BINARY_DIR}/package/satsrConfig.cmake"
    "${PROJECT_BINARY_DIR}/package/satsrConfigVersion.cmake" DESTINATION "${CMAKE_INSTALL_LIBDIR}/cmake/satsr")

# A prover is hooked to this folder as it is to a checkout.
set(satsr_data "${CMAKE_INSTALL_DATADIR}/satsr")
install(FILES "${PROJECT_BINARY_DIR}/package/CMakeLists.txt" "${PROJECT_BINARY_DIR}/package/paths.mk"
    DESTINATION "${satsr_data}")
install(PROGRAMS integrations/hooks.py DESTINATION "${satsr_data}/integrations")
foreach(folder docs integrations/common integrations/e integrations/hooking integrations/vampire)
    file(GLOB satsr_files LIST_DIRECTORIES false "${folder}/[A-Za-z_]*.*")
    list(FILTER satsr_files EXCLUDE REGEX "/check.py$")
    install(FILES ${satsr_files} DESTINATION "${satsr_data}/${folder}")
endforeach()
foreach(prover e vampire)
    install(PROGRAMS integrations/${prover}/check.py DESTINATION "${satsr_data}/integrations/${prover}")
endforeach()
