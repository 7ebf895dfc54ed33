core_parts += {
  'recorder': files(
    'recorder/format.cpp',
    'recorder/line_writer.cpp',
    'recorder/recorder.cpp',
    'recorder/redact.cpp',
  ),
}
