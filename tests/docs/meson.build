pages = run_command('find', meson.project_source_root() / 'docs', '-name', '*.md', check: true)

static_library(
  'docs-code',
  custom_target(
    input: pages.stdout().strip().split('\n'),
    output: 'blocks.cpp',
    command: [python, files('extract.py'), '@OUTPUT@', '@INPUT@'],
  ),
  include_directories: include_directories('..'),
  dependencies: uses['muster'],
  # A block may stop short of using what it has got.
  cpp_args: ['-Wno-unused-variable', '-Wno-unused-but-set-variable'],
  override_options: ['optimization=0'],
)
