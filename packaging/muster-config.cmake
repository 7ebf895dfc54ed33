# Defines muster::muster, and muster::emulator, muster::trace and muster::redis where they were
# installed. It reads the pkg-config files beside it, so the installation can be moved.
include(CMakeFindDependencyMacro)
find_dependency(PkgConfig)

function(_muster_import target module)
  get_filename_component(folder "${CMAKE_CURRENT_LIST_DIR}/../../pkgconfig" ABSOLUTE)
  if(NOT TARGET muster::${target} AND EXISTS "${folder}/${module}.pc")
    set(saved_path "$ENV{PKG_CONFIG_PATH}")
    set(ENV{PKG_CONFIG_PATH} "${folder}:${saved_path}")
    pkg_check_modules(muster_${target}_pc QUIET IMPORTED_TARGET ${module})
    set(ENV{PKG_CONFIG_PATH} "${saved_path}")
    if(muster_${target}_pc_FOUND)
      add_library(muster::${target} INTERFACE IMPORTED)
      target_link_libraries(muster::${target} INTERFACE PkgConfig::muster_${target}_pc)
      target_compile_features(muster::${target} INTERFACE cxx_std_20)
    endif()
  endif()
endfunction()

_muster_import(muster muster)
foreach(_muster_part emulator trace redis)
  _muster_import(${_muster_part} muster-${_muster_part})
endforeach()

foreach(_muster_part muster ${muster_FIND_COMPONENTS})
  if(NOT TARGET muster::${_muster_part})
    set(muster_FOUND FALSE)
    set(muster_NOT_FOUND_MESSAGE
        "muster::${_muster_part} is not installed, or pkg-config cannot find what it depends on")
  endif()
endforeach()
