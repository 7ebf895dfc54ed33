# CLI11 is only headers, and not every copy of its source has a Meson file.
project('CLI11', 'cpp', version: '2.4.1')
CLI11_dep = declare_dependency(include_directories: include_directories('include', is_system: true))
