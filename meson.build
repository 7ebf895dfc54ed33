project(
  'muster',
  'cpp',
  version: '0.1.0',
  license: 'MIT',
  meson_version: '>=1.0.0',
  default_options: [
    'cpp_std=c++20',
    'warning_level=3',
    'optimization=2',
    'debug=false',
    'default_library=static',
    'pkgconfig.relocatable=true',
    # In a unity build each folder is one unit, so Asio is compiled once for it.
    'unity=on',
    'unity_size=1000',
  ],
)

cpp = meson.get_compiler('cpp')
add_project_arguments(
  '-DBOOST_ASIO_NO_DEPRECATED',
  '-DMUSTER_VERSION="@0@"'.format(meson.project_version()),
  cpp.get_supported_arguments('-Wconversion', '-Wno-sign-conversion', '-Wno-subobject-linkage'),
  language: 'cpp',
)
# When it optimises, g++ 12 takes Asio's coroutine frames and Boost's variant for these mistakes.
if cpp.get_id() == 'gcc' and get_option('buildtype') != 'plain'
  add_project_arguments('-Wno-mismatched-new-delete', '-Wno-maybe-uninitialized', language: 'cpp')
endif

# What the public headers need.
public_deps = [
  dependency('boost', version: '>=1.81', modules: ['json'], include_type: 'system'),
  dependency('threads'),
]
private_deps = [
  dependency('boost', version: '>=1.81', modules: ['url'], include_type: 'system'),
  dependency('openssl', version: '>=3.0'),
  dependency('zlib'),
  dependency('libnghttp2'),
  dependency('libcares'),
  dependency('fmt', version: '>=9'),
]

public_includes = include_directories('include')
private_includes = include_directories('lib')

subdir('lib')
if meson.is_subproject()
  subdir_done()
endif

subdir('packaging')
with_tool = get_option('tool') and get_option('emulator') and get_option('traces')
with_examples = get_option('examples') and get_option('emulator')
if with_tool
  subdir('tools')
endif
if with_examples
  subdir('examples')
endif
if get_option('tests') and with_tool and with_examples and get_option('redis')
  subdir('bench')
  subdir('tests')
  subdir('simulation')
endif
