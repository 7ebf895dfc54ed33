descriptions = {
  'muster': 'Coroutine calls to Xbox services and PlayFab matchmaking',
  'muster-emulator': 'Xbox services and PlayFab matchmaking, emulated',
  'muster-trace': 'Analysis of recorded calls to Xbox services',
  'muster-redis': 'Throttles shared between processes through Redis',
}

installed = {}
foreach name, each : libraries
  whole = library(
    name,
    link_whole: built_parts[name],
    link_with: name == 'muster' ? [] : [installed['muster']],
    dependencies: public_deps + private_deps + each['deps'],
    link_language: 'cpp',
    version: meson.project_version(),
    install: true,
  )
  installed += {name: whole}
  import('pkgconfig').generate(
    whole,
    description: descriptions[name],
    libraries: public_deps,
    requires: name == 'muster' ? [] : [installed['muster']],
  )
endforeach

install_subdir(
  meson.project_source_root() / 'include' / 'muster',
  install_dir: get_option('includedir'),
  exclude_directories: (get_option('emulator') ? [] : ['emulator']) + (get_option('traces') ? [] : ['trace']),
  exclude_files: get_option('redis') ? [] : ['redis.hpp'],
)

cmake_dir = get_option('libdir') / 'cmake' / 'muster'
install_data('muster-config.cmake', install_dir: cmake_dir)
configure_file(
  input: 'muster-config-version.cmake.in',
  output: 'muster-config-version.cmake',
  configuration: {'version': meson.project_version()},
  install_dir: cmake_dir,
)
