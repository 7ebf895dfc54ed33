fuzz_sources = files(
  '../../fuzz/configs.cpp',
  '../../fuzz/dates.cpp',
  '../../fuzz/entry.cpp',
  '../../fuzz/messages.cpp',
  '../../fuzz/mutate.cpp',
  '../../fuzz/replies.cpp',
  '../../fuzz/session_merge.cpp',
  '../../fuzz/sign_in.cpp',
  '../../fuzz/traces.cpp',
)
configure_file(
  output: 'seeds_path.hpp',
  configuration: {'MUSTER_FUZZ_SEEDS': '"@0@"'.format(meson.project_source_root() / 'fuzz/seeds')},
)
suites += {
  'fuzz': {
    'sources': fuzz_sources + files('replay_test.cpp'),
    'uses': ['muster-emulator', 'muster-trace'],
  },
}

if cpp.get_id() != 'clang' or get_option('unity') != 'off'
  subdir_done()
endif

# The program behind fuzz/run. These files are built again with coverage, and take the place of
# the ordinary ones when it is linked.
covered = {
  'base': ['encoding', 'text', 'time_text', 'utf8'],
  'call': ['classify', 'retry_after'],
  'json': ['cursor', 'read'],
  'rta': ['frame', 'machine', 'registry'],
  'playfab': ['push/session', 'push/topics', 'queues', 'wire'],
  'xbox/auth': ['account_record', 'endpoint_list', 'replies'],
  'xbox/live': ['notices'],
  'xbox/services': [
    'achievements',
    'leaderboards',
    'people',
    'presence',
    'profile',
    'relationships',
    'statistics',
  ],
  'xbox/multiplayer': ['session', 'session_json', 'unwritten'],
  'emulator/core': ['config', 'fault_script', 'selector', 'setting'],
  'emulator/playfab': ['field', 'queue_config', 'rule_config'],
  'emulator/multiplayer': [
    'access',
    'document',
    'initialization',
    'merge',
    'qos',
    'schema',
    'session',
    'timers',
  ],
  'trace': [
    'capture',
    'json_fields',
    'read/archive',
    'read/har',
    'read/intake',
    'read/muster_trace',
    'read/saz',
    'read/source',
    'read/xsapi_csv',
    'report/charts',
    'report/har_writer',
    'rules/habits',
    'rules/rates',
    'rules/retries',
    'rules/rules',
  ],
}
fuzz_checks = ['-fsanitize=undefined,float-cast-overflow', '-fno-sanitize-recover=all']
covered_parts = []
foreach folder, names : covered
  sources = []
  foreach name : names
    sources += files('../../lib' / folder / name + '.cpp')
  endforeach
  covered_parts += static_library(
    'covered-' + folder.underscorify(),
    sources,
    include_directories: public_includes,
    dependencies: public_deps + [internals] + libraries['muster-trace']['deps'],
    cpp_args: fuzz_checks + ['-fsanitize=fuzzer-no-link', '-gline-tables-only'],
    override_options: ['unity=on'],
    build_by_default: false,
  )
endforeach
executable(
  'fuzzer',
  fuzz_sources,
  link_whole: covered_parts,
  dependencies: [test_support, uses['muster-emulator'], uses['muster-trace']],
  link_args: fuzz_checks + ['-fsanitize=fuzzer'],
  override_options: ['unity=on'],
  build_by_default: false,
)
