# It builds the library twice more, which takes minutes, so only `--setup full` runs it.
test(
  'packaging',
  find_program('python3'),
  args: [
    files('consume_test.py'),
    meson.project_source_root(),
    meson.project_build_root(),
    get_option('b_sanitize'),
  ],
  suite: 'packaging',
  is_parallel: false,
  timeout: 2400,
)
