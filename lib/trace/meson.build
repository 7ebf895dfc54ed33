core_parts += {
  'recorder': files(
    'recorder/format.cpp',
    'recorder/line_writer.cpp',
    'recorder/recorder.cpp',
    'recorder/redact.cpp',
  ),
}

trace_parts += {
  'analyzer': files(
    'analyze.cpp',
    'capture.cpp',
    'json_fields.cpp',
    'read/archive.cpp',
    'read/har.cpp',
    'read/intake.cpp',
    'read/muster_trace.cpp',
    'read/saz.cpp',
    'read/source.cpp',
    'read/xsapi_csv.cpp',
    'report/charts.cpp',
    'report/har_writer.cpp',
    'report/html.cpp',
    'report/summary.cpp',
    'rules/habits.cpp',
    'rules/rates.cpp',
    'rules/retries.cpp',
    'rules/rule_book.cpp',
    'rules/rules.cpp',
    'rules/services.cpp',
  ),
}
