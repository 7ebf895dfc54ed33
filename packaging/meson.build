descriptions = {
  'muster': 'Coroutine calls to Xbox services and PlayFab matchmaking',
  'muster-emulator': 'Xbox services and PlayFab matchmaking, emulated',
  'muster-trace': 'Analysis of recorded calls to Xbox services',
  'muster-redis': 'Throttles shared between processes through Redis',
}

# `-isystem /usr/include` in a user's flags would break the C++ library's own includes.
plain_public_deps = []
foreach dep : public_deps
  plain_public_deps += dep.as_system('non-system')
endforeach
plain_private_deps = []
foreach dep : private_deps
  plain_private_deps += dep.as_system('non-system')
endforeach
is_static = get_option('default_library') == 'static'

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
  # Spelled out, because Meson would repeat the dependencies once for each part.
  inner = plain_private_deps + each['deps']
  import('pkgconfig').generate(
    name: name,
    description: descriptions[name],
    libraries: ['-L${libdir}', '-l' + name] + plain_public_deps + (is_static ? inner : []),
    libraries_private: is_static ? [] : inner,
    requires: name == 'muster' ? [] : ['muster'],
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
